import { Declaration } from '../functions/declarations/define.js';
import type { DraftLibrary } from '../query/library/draft-entry.js';
import { byName } from '../query/library/index.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { BIT_FUNCTIONS } from './binary/bits.js';
import { OCTET_FUNCTIONS } from './binary/octets.js';
import { PACKING_FUNCTIONS } from './binary/packing.js';
import { DATE_FUNCTIONS } from './dates.js';
import { fnDeepEqual } from './deep-equal.js';
import { createRenderedFormat, fnFormatNumber } from './format-number.js';
import { FUNCTION_FUNCTIONS } from './function-items.js';
import { fnHash } from './hashes.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import { fnMapToElement } from './map-to-element.js';
import { MAP_FUNCTIONS } from './maps.js';
import { fnPath } from './node-paths.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { RECORD_CONSTRUCTORS, RECORDS } from './records.js';
import { REGEX_FUNCTIONS } from './regex.js';
import { RESOURCE_FUNCTIONS } from './resources.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { SORTING_FUNCTIONS } from './sorting.js';
import { STRING_FUNCTIONS } from './strings.js';
import { TYPE_FUNCTIONS } from './types.js';
import { URI_FUNCTIONS } from './uris.js';
import { WIDENED_FUNCTIONS } from './widened.js';

export function createDraftLibrary(): DraftLibrary {
	const ofBinary = [...BIT_FUNCTIONS, ...OCTET_FUNCTIONS, ...PACKING_FUNCTIONS];
	return {
		functions: byName([
			...ARRAY_FUNCTIONS,
			...DATE_FUNCTIONS,
			...FUNCTION_FUNCTIONS,
			...HIGHER_ORDER_FUNCTIONS,
			...MAP_FUNCTIONS,
			...NODE_FUNCTIONS,
			...NUMBER_FUNCTIONS,
			...RECORD_CONSTRUCTORS,
			...REGEX_FUNCTIONS,
			...RESOURCE_FUNCTIONS,
			...SEQUENCE_FUNCTIONS,
			...SORTING_FUNCTIONS,
			...STRING_FUNCTIONS,
			...TYPE_FUNCTIONS,
			...URI_FUNCTIONS,
			...WIDENED_FUNCTIONS,
			fnDeepEqual,
			fnFormatNumber,
			fnHash,
			fnMapToElement,
			fnPath,
		]),
		modules: byName(
			ofBinary.map(({ text, body }) => new Declaration(text, { ...body, isOfDraft: true })),
		),
		records: RECORDS,
		createDecimalFormat: createRenderedFormat,
	};
}
