// Sequences whose items are read anew each time, since all of them together would not fit in the heap.

import type { Item } from '../../src/model/items.js';
import { LazyView, type Sequence, type View } from '../../src/model/sequences.js';

export class Rereading extends LazyView {
	constructor(
		length: number,
		readonly at: (index: number) => Item,
	) {
		super(length);
	}

	slice(start: number, length: number): View {
		return new Rereading(length, (index) => this.at(start + index));
	}

	/** Keeps only the positions of the items that pass. */
	filter(passes: (item: Item, index: number) => boolean): Sequence {
		const kept: number[] = [];
		for (let index = 0; index < this.length; index++)
			if (passes(this.at(index), index)) kept.push(index);
		if (kept.length > 1) return new Rereading(kept.length, (index) => this.at(kept[index]));
		return kept.length === 1 ? this.at(kept[0]) : null;
	}
}
