import { ArrayItem, type Item, MapItem } from '../model/items.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';

export interface ValueBuilderOptions {
	readonly keepsLastDuplicate: boolean;
	readonly parseNumber: (text: string) => Item | null;
	readonly nullValue: Item | null;
	/** Called now and then, with the bytes that the open containers may soon need. */
	readonly requireRoom?: ((bytes: number) => void) | undefined;
}

/** The open container at one depth. The next one at that depth uses it again. */
class Level {
	/** Where its members start on the stack of values. */
	start = 0;
	readonly keys = new KeyIndex();
	/** If the coming value belongs to a duplicate key, the position of the earlier entry; else -1. */
	duplicate = -1;
	inner: Level | undefined = undefined;

	constructor(readonly outer: Level | undefined) {}
}

const VALUES_PER_CHECK = 0x3fff;
const BYTES_TO_GROW = 32;
const EMPTY_ARRAY = new ArrayItem([]);

/** V8 keeps numbers unboxed in an array that has held nothing else, so there is less to collect. */
function unboxed(values: readonly unknown[], start: number, end: number): number[] | undefined {
	for (let index = start; index < end; index++)
		if (typeof values[index] !== 'number') return undefined;
	const numbers = new Array<number>(end - start);
	for (let index = start; index < end; index++) numbers[index - start] = values[index] as number;
	return numbers;
}

/** Builds maps and arrays from JSON events. */
export class ValueBuilder implements JsonHandler {
	/** The members of all open containers; each takes an array of just its size when it closes. */
	private readonly values: (Item | null)[] = [null];
	private count = 0;
	private added = 0;
	private level = new Level(undefined);

	constructor(private readonly options: ValueBuilderOptions) {}

	/** Gives the value that has been built, and makes ready for another. */
	take(): Item | null {
		this.count = 0;
		return this.values[0];
	}

	startObject(): void {
		this.open();
	}

	key(text: string): void {
		this.level.duplicate = this.level.keys.add(text);
	}

	endObject(): void {
		const { keys, start } = this.level;
		this.close(new MapItem(keys.finish(), this.values.slice(start, this.count), true));
	}

	startArray(): void {
		this.open();
	}

	endArray(): void {
		const { start } = this.level;
		const { values, count } = this;
		if (start === count) this.close(EMPTY_ARRAY);
		else this.close(new ArrayItem(unboxed(values, start, count) ?? values.slice(start, count)));
	}

	string(text: string): void {
		this.add(text);
	}

	number(text: string): void {
		this.add(this.options.parseNumber(text));
	}

	boolean(value: boolean): void {
		this.add(value);
	}

	null(): void {
		this.add(this.options.nullValue);
	}

	private open(): void {
		this.level.inner ??= new Level(this.level);
		this.level = this.level.inner;
		this.level.start = this.count;
		this.level.duplicate = -1;
	}

	private close(container: Item): void {
		this.count = this.level.start;
		this.level = this.level.outer as Level;
		this.add(container);
	}

	private add(value: Item | null): void {
		if ((++this.added & VALUES_PER_CHECK) === 0)
			this.options.requireRoom?.(BYTES_TO_GROW * this.count);
		const { start, duplicate } = this.level;
		if (duplicate < 0) this.values[this.count++] = value;
		else if (this.options.keepsLastDuplicate) this.values[start + duplicate] = value;
	}
}
