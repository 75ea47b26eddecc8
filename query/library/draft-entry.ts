// The functions of the 4.0 draft are many, so they come from an entry point of their own.

import type { DecimalFormat } from '../../functions/format-number/decimal-format.js';
import type { LibraryFunction } from './define.js';

export interface DraftLibrary {
	/** By name. In a 4.0 query they go before those of 3.1. */
	readonly functions: ReadonlyMap<string, LibraryFunction>;
	/** EXPath Binary, which a query of any version has. */
	readonly modules: ReadonlyMap<string, LibraryFunction>;
	/** The record types in the fn namespace, by their local names. */
	readonly records: ReadonlyMap<string, string>;
	/** For the formats that its fn:format-number reads. */
	createDecimalFormat(properties: readonly (readonly [string, string])[]): DecimalFormat;
}

let load: (() => DraftLibrary) | undefined;
let loaded: DraftLibrary | undefined;

/** It is called when a query first needs the library. */
export function enableDraft(loader: () => DraftLibrary): void {
	load = loader;
}

export function draftLibrary(): DraftLibrary | undefined {
	loaded ??= load?.();
	return loaded;
}
