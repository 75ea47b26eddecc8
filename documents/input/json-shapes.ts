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
const MAX_EXCESS = 500;

interface Shape {
	readonly keys: readonly string[];
	readonly positions: readonly number[];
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
		positions: keys.map((_, position) => position),
		pattern: new RegExp(`\\{${SPACE}${entries.join(`,${SPACE}`)}\\}`, 'y'),
	};
}

/** The position of a value that is as it was typed, or else a new value. */
type Member = number | { readonly value: Value };

/** A record that has matched, or one that map:put has made of it. */
export class ShapedRecord extends MapItem {
	constructor(
		keys: readonly string[],
		members: readonly Member[],
		read: (member: Member) => Value,
		/** The text of the record, and then that of each value. */
		readonly texts: readonly string[],
	) {
		super(keys, members, true, read);
	}

	withMember(position: number, value: Value): ShapedRecord {
		const members = this.members.slice() as Member[];
		members[position] = { value };
		return new ShapedRecord(this.keys as string[], members, this.read as () => Value, this.texts);
	}

	/** Its text, with what `write` gives for each new value; undefined if that gives nothing for one. */
	respelt(write: (value: Value) => string | undefined): string | undefined {
		const { keys, texts } = this;
		const [text] = texts;
		let result = '';
		let copied = 0;
		for (let position = 0, end = 0; position < keys.length; position++) {
			const key = text.indexOf('"', end);
			let start = text.indexOf(':', key + (keys[position] as string).length + 2) + 1;
			while (text.charCodeAt(start) <= 0x20) start++;
			end = start + texts[position + 1].length;
			const member = this.members[position] as Member;
			if (typeof member === 'number') continue;
			const written = write(member.value);
			if (written === undefined) return undefined;
			result += text.slice(copied, start) + written;
			copied = end;
		}
		return result + text.slice(copied);
	}
}

export class Shapes {
	/** Where the record that `match` has given ends. */
	end = 0;
	private shape: Shape | undefined = undefined;
	private wait = FIRST_WAIT;
	/** Both since the shape was chosen. */
	private hits = 0;
	private misses = 0;
	/** How many values have been built, less half of all. */
	private excess = 0;

	/** `build` gets the text of a value. */
	constructor(
		private readonly maxDepth: number,
		private readonly build: (text: string) => Value,
	) {}

	private valueFrom(text: string): Value {
		// A query that builds so much is better served by the parser.
		if (++this.excess > MAX_EXCESS) {
			this.shape = undefined;
			this.wait = Number.POSITIVE_INFINITY;
		}
		return this.build(text);
	}

	match(text: string, start: number): MapItem | undefined {
		if (this.shape === undefined) return undefined;
		const { keys, positions, pattern } = this.shape;
		pattern.lastIndex = start;
		const found = pattern.exec(text);
		if (found === null) return undefined;
		this.hits++;
		this.end = pattern.lastIndex;
		this.excess -= (keys.length + 1) >> 1;
		// An edit knows a value by its identity, so each is built once.
		let values: (Value | undefined)[] | undefined;
		const read = (member: Member): Value => {
			if (typeof member !== 'number') return member.value;
			values ??= new Array(keys.length);
			values[member] ??= this.valueFrom(found[member + 1]);
			return values[member];
		};
		return new ShapedRecord(keys, positions, read, found);
	}

	/** Told of each record that the parser has had to read. */
	learn(record: Item | null): void {
		if (++this.misses < this.hits + FIRST_WAIT) return;
		this.shape = undefined;
		if (this.misses < this.wait || !(record instanceof MapItem) || this.maxDepth < DEPTH + 1)
			return;
		this.shape = shapeOf(record);
		this.wait *= 2;
		this.hits = this.misses = this.excess = 0;
	}
}
