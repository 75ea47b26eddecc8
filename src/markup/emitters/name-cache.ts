import { lexicalName, type Name } from '../../model/names.js';

/** Keeps memory bounded when a stream has no end of new names. */
const MAX_NAMES = 10_000;

/** Remembers what has been worked out about a name, since documents use few names often. */
export class NameCache<Facts> {
	private readonly unprefixed = new Map<string, Facts>();
	private readonly prefixed = new Map<string, Facts>();

	constructor(private readonly describe: (name: Name) => Facts) {}

	get(name: Name): Facts {
		const known = name.prefix === '' ? this.unprefixed : this.prefixed;
		const key = lexicalName(name);
		let facts = known.get(key);
		if (facts === undefined) {
			facts = this.describe(name);
			if (known.size === MAX_NAMES) known.clear();
			known.set(key, facts);
		}
		return facts;
	}
}
