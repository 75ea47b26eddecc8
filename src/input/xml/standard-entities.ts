type FindEntity = (name: string) => string | undefined;

let lookUp: FindEntity | undefined;

/** Their table is large, so it comes from an entry point of its own. */
export function enableStandardEntities(find: FindEntity): void {
	lookUp = find;
}

export function hasStandardEntities(): boolean {
	return lookUp !== undefined;
}

/** The characters of an entity of the W3C's set (XML Entity Definitions for Characters). */
export const standardEntity: FindEntity = (name) => lookUp?.(name);
