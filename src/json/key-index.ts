import { MAX_SEARCHED_KEYS } from '../model/lookup.js';

/**
 * The distinct keys of one object after another. Neighbouring objects mostly have the same keys,
 * and then need no search and share one array.
 */
export class KeyIndex {
	private previous: readonly string[] = [];
	/** How many keys have repeated those of the previous object. */
	private repeated = 0;
	/** Set from the first key that differs. */
	private keys: string[] | undefined = undefined;
	private positions: Map<string, number> | undefined = undefined;

	/** Adds a new key and gives -1, or gives the position of one that is there already. */
	add(key: string): number {
		if (this.keys === undefined) {
			if (this.repeated < this.previous.length && this.previous[this.repeated] === key) {
				this.repeated++;
				return -1;
			}
			this.keys = this.previous.slice(0, this.repeated);
		}
		const { keys } = this;
		if (keys.length > MAX_SEARCHED_KEYS) {
			this.positions ??= new Map(keys.map((known, position) => [known, position]));
		}
		const position =
			this.positions === undefined ? keys.indexOf(key) : (this.positions.get(key) ?? -1);
		if (position < 0) {
			this.positions?.set(key, keys.length);
			keys.push(key);
		}
		return position;
	}

	/** Gives the keys in order, and makes ready for the next object. */
	finish(): readonly string[] {
		const { previous, repeated } = this;
		this.previous =
			this.keys ?? (repeated === previous.length ? previous : previous.slice(0, repeated));
		this.repeated = 0;
		this.keys = undefined;
		this.positions = undefined;
		return this.previous;
	}
}
