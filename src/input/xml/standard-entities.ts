let lookUp: ((name: string) => string | undefined) | undefined;

/** Their table is large, so it comes from an entry point of its own. */
export function enableStandardEntities(find: (name: string) => string | undefined): void {
	lookUp = find;
}

export function hasStandardEntities(): boolean {
	return lookUp !== undefined;
}

/** The characters of an entity of the W3C's set (XML Entity Definitions for Characters). */
export function standardEntity(name: string): string | undefined {
	return lookUp?.(name);
}
