// Most records have the keys of the one before. One regular expression then checks a record and finds its
// values, and a value is built only if it is read. Whatever does not match is left to the parser.

import { ArrayItem, type Item, MapItem, type Value } from '../../src/model/items.js';
import { interned } from '../../src/model/tree-events.js';

const SPACE = '[ \\t\\r\\n]*';
const PLAIN = '[^"\\\\\\0-\\x1F]*';
// Each repetition has a bound, which keeps the expression's stack small.
const STRING = `"${PLAIN}(?:\\\\(?:["\\\\/bfnrt]|u[\\dA-Fa-f]{4})${PLAIN}){0,99}"`;
const NUMBER = '-?(?:0|[1-9]\\d{0,39})(?:\\.\\d{1,40})?(?:[eE][+-]?\\d\\d?)?';
const SCALAR = `${STRING}|${NUMBER}|true|false|null`;

function listOf(opener: string, member: string, closer: string): string {
	return `\\${opener}${SPACE}(?:${member}${SPACE}(?:,${SPACE}(?!\\${closer})|(?=\\${closer}))){0,32}\\${closer}`;
}

function orContainerOf(value: string): string {
	const entry = `${STRING}${SPACE}:${SPACE}(?:${value})`;
	return `${SCALAR}|${listOf('[', `(?:${value})`, ']')}|${listOf('{', entry, '}')}`;
}

const NESTED = orContainerOf(orContainerOf(SCALAR));
/** Of a record with a `NESTED` value. */
const DEPTH = 3;

const MAX_KEYS = 40;
const PLAIN_KEY = /^[^"\\\0-\x1F]{0,99}$/;
/** An expression costs as much as some hundred records, so the wait for each next one is twice as long. */
const FIRST_WAIT = 200;

interface Shape {
	readonly keys: readonly string[];
	readonly pattern: RegExp;
}

function shapeOf({ keys, members }: MapItem): Shape | undefined {
	if (keys.length > MAX_KEYS || !keys.every((key) => PLAIN_KEY.test(key as string)))
		return undefined;
	const entries = keys.map((key, index) => {
		const literal = (key as string).replace(/[$()*+.?[\]^{|}]/g, '\\$&');
		const isNested = members[index] instanceof MapItem || members[index] instanceof ArrayItem;
		return `"${literal}"${SPACE}:${SPACE}(${isNested ? NESTED : SCALAR})${SPACE}`;
	});
	return {
		keys: (keys as string[]).map(interned),
		pattern: new RegExp(`\\{${SPACE}${entries.join(`,${SPACE}`)}\\}`, 'y'),
	};
}

export class Shapes {
	/** Where the record that `match` has given ends. */
	end = 0;
	private shape: Shape | undefined = undefined;
	private wait = FIRST_WAIT;
	/** All since the shape was chosen. */
	private hits = 0;
	private misses = 0;
	private nestedReads = 0;

	/** `build` gets the text of a value. */
	constructor(
		private readonly maxDepth: number,
		private readonly build: (text: string) => Value,
	) {}

	private readonly read = (text: string): Value => {
		// A query that goes into most records is better served by the parser.
		if ((text[0] === '{' || text[0] === '[') && ++this.nestedReads > this.hits / 2 + FIRST_WAIT) {
			this.shape = undefined;
			this.wait = Number.POSITIVE_INFINITY;
		}
		return this.build(text);
	};

	match(text: string, start: number): MapItem | undefined {
		if (this.shape === undefined) return undefined;
		const { keys, pattern } = this.shape;
		pattern.lastIndex = start;
		const found = pattern.exec(text);
		if (found === null) return undefined;
		this.hits++;
		this.end = pattern.lastIndex;
		return new MapItem(keys, found.slice(1), true, this.read);
	}

	/** Told of each record that the parser has had to read. */
	learn(record: Item | null): void {
		if (++this.misses < this.hits + FIRST_WAIT) return;
		this.shape = undefined;
		if (this.misses < this.wait || !(record instanceof MapItem) || this.maxDepth < DEPTH + 1)
			return;
		this.shape = shapeOf(record);
		this.wait *= 2;
		this.hits = this.misses = this.nestedReads = 0;
	}
}
