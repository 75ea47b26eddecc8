/** Up to this many keys, a search is quicker than a hash table. */
const MAX_SEARCHED_KEYS = 16;

/** The distinct keys of one object, in order. */
export class KeyIndex {
	readonly keys: string[] = [];
	private positions: Map<string, number> | undefined = undefined;

	/** Adds a new key and gives -1, or gives the position of one that is there already. */
	add(key: string): number {
		const { keys } = this;
		if (keys.length > MAX_SEARCHED_KEYS) {
			this.positions ??= new Map(keys.map((known, position) => [known, position]));
			const position = this.positions.get(key);
			if (position !== undefined) return position;
			this.positions.set(key, keys.length);
		} else {
			for (let position = 0; position < keys.length; position++) {
				if (keys[position].length === key.length && keys[position] === key) return position;
			}
		}
		keys.push(key);
		return -1;
	}
}
