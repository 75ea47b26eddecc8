import { ArrayItem, type Item, MapItem } from '../model/items.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';

export interface ValueBuilderOptions {
	readonly keepsLastDuplicate: boolean;
	readonly parseNumber: (text: string) => Item | null;
	readonly nullValue: Item | null;
}

interface OpenContainer {
	/** Where its members start on the stack of values. */
	readonly start: number;
	readonly keys: KeyIndex | undefined;
	/** If the coming value belongs to a duplicate key, the position of the earlier entry; else -1. */
	duplicate: number;
	readonly outer: OpenContainer | undefined;
}

/** Builds maps and arrays from JSON events. */
export class ValueBuilder implements JsonHandler {
	/** The members of all open containers; each takes an array of just its size when it closes. */
	private readonly values: (Item | null)[] = [null];
	private count = 0;
	private open: OpenContainer = { start: 0, keys: undefined, duplicate: -1, outer: undefined };

	constructor(private readonly options: ValueBuilderOptions) {}

	get result(): Item | null {
		return this.values[0];
	}

	startObject(): void {
		this.open = { start: this.count, keys: new KeyIndex(), duplicate: -1, outer: this.open };
	}

	key(text: string): void {
		this.open.duplicate = (this.open.keys as KeyIndex).add(text);
	}

	endObject(): void {
		const { keys } = this.open.keys as KeyIndex;
		this.add(new MapItem(keys, this.close(), true));
	}

	startArray(): void {
		this.open = { start: this.count, keys: undefined, duplicate: -1, outer: this.open };
	}

	endArray(): void {
		this.add(new ArrayItem(this.close()));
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

	private close(): (Item | null)[] {
		const { start, outer } = this.open;
		const members = this.values.slice(start, this.count);
		this.count = start;
		this.open = outer as OpenContainer;
		return members;
	}

	private add(value: Item | null): void {
		const { start, duplicate } = this.open;
		if (duplicate < 0) this.values[this.count++] = value;
		else if (this.options.keepsLastDuplicate) this.values[start + duplicate] = value;
	}
}
