// What takes the place of a file that is read whole.

import type { Item } from '../../src/model/items.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import type { InputDocument } from '../input/document.js';
import { JSON_DEFAULTS } from '../output/result-writer.js';
import { fileFormOf, isOnlyLayout, withText } from '../reformat/file-form.js';
import { reformatJsonFile } from '../reformat/json.js';
import { isMarkupMethod, reformatXml } from '../reformat/xml.js';
import { editJson } from './json.js';
import { onlyNode } from './refusals.js';
import { editXml } from './xml/edit.js';

/** Keeps the spelling of what the query has not touched. Undefined if the result is to be written anew. */
export function editDocument(
	file: InputDocument,
	original: Item | null,
	items: readonly Item[],
	chosen: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> | undefined {
	if (file.format === 'xml' && isMarkupMethod(chosen)) {
		const root = onlyNode(items, file.name);
		const text = editXml(file, original as Item, root, policy, chosen.indent !== false);
		const edited = withText(file, text);
		return Object.keys(chosen).length === 0 ? [edited.bytes] : reformatXml(edited, chosen, policy);
	}
	if (file.format !== 'json' || items.length > 1 || !isOnlyLayout(chosen, 'json')) return undefined;
	const options = resolveOptions({ ...JSON_DEFAULTS, ...fileFormOf(file, {}) }, policy);
	const edited = withText(file, editJson(file.text, original, items[0] ?? null, options));
	return 'indent' in chosen ? reformatJsonFile(edited, chosen, policy) : [edited.bytes];
}

/** What a file that is written anew still keeps. */
export function keptForm(
	file: InputDocument,
	items: readonly Item[],
	chosen: ParameterValues,
): ParameterValues {
	const form = { ...fileFormOf(file, chosen), 'keep-doctype': file.format === 'html' };
	const isWholeText = file.format === 'text' && chosen.method === undefined && items.length === 1;
	// Spreadsheets end their rows with CR LF, and the lines within a field with LF.
	const hasMixedEndings = isWholeText && new Set(file.text.match(/\r\n?|\n/g)).size > 1;
	return hasMixedEndings ? { ...form, 'line-ending': '\n' } : form;
}
