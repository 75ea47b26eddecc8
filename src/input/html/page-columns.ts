// The tree that parse5 builds, as columns of numbers outside the heap. A node is a row, from 1; 0 is none.

export const KIND = 0;
export const PARENT = 1;
export const FIRST = 2;
export const LAST = 3;
export const NEXT = 4;
export const PREVIOUS = 5;
/** Of an element, the first of its attributes, which are rows too. */
export const ATTRIBUTES = 6;
/** An index into `names`, and one into `texts`. A template has the row of its content as its text. */
export const NAME = 7;
export const TEXT = 8;
/** Where a node or a start tag is written, and the end tag. Each is one more than the offset. */
export const START = 9;
export const END = 10;
export const END_TAG_START = 11;
export const END_TAG_END = 12;
const WIDTH = 13;

export interface PageName {
	readonly name: string;
	readonly namespace: string;
	readonly prefix: string;
}

/** The tokenizer adds one character at a time, and V8 keeps such a string as a tree until something reads it. */
function flattened(text: string): string {
	/^/.test(text);
	return text;
}

export class PageColumns {
	readonly names: PageName[] = [];
	readonly texts: string[] = [];
	doctype = { name: '', publicId: '', systemId: '' };
	private cells = new Int32Array(64 * WIDTH);
	private count = 1;
	private readonly codes = new Map<string, number>();

	get(row: number, column: number): number {
		return this.cells[row * WIDTH + column];
	}

	set(row: number, column: number, value: number): void {
		this.cells[row * WIDTH + column] = value;
	}

	nameOf(row: number): PageName {
		return this.names[this.get(row, NAME)];
	}

	textOf(row: number): string {
		return this.texts[this.get(row, TEXT)];
	}

	add(kind: number, text?: string): number {
		if (this.count * WIDTH === this.cells.length) {
			const cells = new Int32Array(2 * this.cells.length);
			cells.set(this.cells);
			this.cells = cells;
		}
		this.set(this.count, KIND, kind);
		if (text !== undefined) this.set(this.count, TEXT, this.texts.push(flattened(text)) - 1);
		return this.count++;
	}

	addText(row: number, text: string): void {
		this.texts[this.get(row, TEXT)] += flattened(text);
	}

	/** For a text that may be complete. */
	settleText(row: number): void {
		flattened(this.textOf(row));
	}

	setName(row: number, name: string, namespace = '', prefix = ''): void {
		const key = namespace === '' ? name : `${name} ${prefix} ${namespace}`;
		if (!this.codes.has(key)) this.codes.set(key, this.names.push({ name, namespace, prefix }) - 1);
		this.set(row, NAME, this.codes.get(key) as number);
	}

	/** The rows from the one in a cell on. */
	listFrom(row: number, column: number): number[] {
		const rows: number[] = [];
		for (let next = this.get(row, column); next !== 0; next = this.get(next, NEXT)) rows.push(next);
		return rows;
	}

	/** Without `next`, at the end. */
	insert(parent: number, row: number, next = 0): void {
		const previous = next === 0 ? this.get(parent, LAST) : this.get(next, PREVIOUS);
		this.set(row, PARENT, parent);
		this.link(parent, previous, row);
		this.link(parent, row, next);
	}

	detach(row: number): void {
		const parent = this.get(row, PARENT);
		if (parent !== 0) this.link(parent, this.get(row, PREVIOUS), this.get(row, NEXT));
		this.set(row, PARENT, 0);
	}

	private link(parent: number, previous: number, next: number): void {
		this.set(previous || parent, previous === 0 ? FIRST : NEXT, next);
		this.set(next || parent, next === 0 ? LAST : PREVIOUS, previous);
	}
}
