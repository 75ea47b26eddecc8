import type { Item } from '../src/model/items.js';

/** What --exit-status asks: whether any input has given an item other than false. */
export class Outcome {
	hasResult = false;

	note(items: readonly Item[]): void {
		this.hasResult ||= items.length > 0 && items.some((item) => item !== false);
	}

	*watch(items: Iterable<Item>): Generator<Item> {
		for (const item of items) {
			this.hasResult ||= item !== false;
			yield item;
		}
	}
}
