// What takes the place of a file that is read whole.

import type { Item } from '../../src/model/items.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import { type InputDocument, isPage, isXmlFile } from '../input/document.js';
import { isJson } from '../input/formats.js';
import { type MarkupSource, readMarkup } from '../input/markup.js';
import { fileFormOf, isOnlyLayout } from '../reformat/file-form.js';
import { reformatJsonFile } from '../reformat/json.js';
import { withText } from '../reformat/stray-bytes.js';
import { isMarkupMethod, reformatXml } from '../reformat/xml.js';
import { JSON_DEFAULTS } from '../result-writer.js';
import { editJson } from './json.js';
import { editPage } from './markup/page.js';
import { editXml } from './markup/xml.js';
import { keepsPage, onlyNode } from './refusals.js';

/** The context item of a query whose result may be an edit. */
export interface Original {
	readonly focus: Item | null;
	readonly markup?: MarkupSource;
}

/** Undefined for a file that is no markup. */
export function originalOf(file: InputDocument): Original | undefined {
	let markup: MarkupSource | undefined;
	if (isXmlFile(file))
		markup = readMarkup(file.text, { ...file.options, keeps: 'unknown' }, file.location);
	else if (isPage(file)) markup = file.withOffsets();
	return markup && { focus: markup.document, markup };
}

/**
 * Keeps the spelling of what the query has not touched. Undefined if the result is to be written anew.
 * `replaces` says that it is to take the file's place.
 */
export function editDocument(
	file: InputDocument,
	{ focus, markup }: Original,
	items: readonly Item[],
	chosen: ParameterValues,
	policy: Policy,
	replaces: boolean,
): Iterable<Uint8Array> | undefined {
	const indents = chosen.indent !== false;
	if (markup && isXmlFile(file) && isMarkupMethod(chosen)) {
		const edited = withText(
			file,
			editXml(file, markup, onlyNode(items, file.source), policy, indents),
		);
		return Object.keys(chosen).length === 0 ? [edited.bytes] : reformatXml(edited, chosen, policy);
	}
	if (markup && isPage(file) && keepsPage(chosen)) {
		return [editPage(file, markup, onlyNode(items, file.source), policy, indents, replaces).bytes];
	}
	if (!isJson(file.format) || items.length > 1 || !isOnlyLayout(chosen, 'json')) return undefined;
	const options = resolveOptions({ ...JSON_DEFAULTS, ...fileFormOf(file, {}) }, policy);
	const edited = withText(file, editJson(file.text, focus, items[0] ?? null, options));
	return 'indent' in chosen
		? reformatJsonFile({ ...edited, format: 'jsonc' }, chosen, policy)
		: [edited.bytes];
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
	const hasMixedEndings =
		isWholeText &&
		[/\r\n/, /\r(?!\n)/, /(?<!\r)\n/].filter((one) => one.test(file.text)).length > 1;
	return hasMixedEndings ? { ...form, 'line-ending': '\n' } : form;
}
