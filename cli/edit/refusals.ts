// --in-place refuses a result that would empty a file, or that is not of the file's format.

import type { QueryNode } from '../../query/nodes/node.js';
import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { type Item, isAtomic, MapItem, NodeItem } from '../../src/model/items.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { InputDocument } from '../input/document.js';
import { isJson } from '../input/formats.js';
import { type Source, watching } from '../input/source.js';
import { isMarkup } from '../output/result-writer.js';
import { hasComments } from './json-source.js';

export function refusal(name: string, problem: string, cure = ''): XPathError {
	return new XPathError(
		'XPTY0004',
		`The result that is to replace ${name} ${problem}; ${cure}to write it all the same, use -o ${name} in place of --in-place.`,
	);
}

export function emptyResult(name: string): XPathError {
	return refusal(name, 'is empty');
}

function mismatch(
	name: string,
	expected: string,
	items: readonly Item[],
	cure?: string,
): XPathError {
	if (items.length === 0) return emptyResult(name);
	const found = items.length === 1 ? describeItem(items[0]) : `${items.length} items`;
	return refusal(name, `must be ${expected}, not ${found}`, cure);
}

export function onlyNode(items: readonly Item[], name: string): QueryNode {
	const [item] = items;
	if (items.length === 1 && isMarkup(item)) return item as QueryNode;
	throw mismatch(name, 'a document or an element', items);
}

/** Whether the parameters ask for nothing that needs a page to be written anew. */
export function keepsPage(chosen: ParameterValues): boolean {
	return Object.entries(chosen).every(([name, value]) =>
		name === 'method' ? value === 'html' : name === 'indent' && !value,
	);
}

const NAME_A_METHOD = 'name a method with -p, or ';

/** Whoever names a method has chosen the format. */
export function checkReplacement(
	items: readonly Item[],
	{ name, format }: InputDocument,
	chosen: ParameterValues,
): void {
	if (items.length === 0) throw emptyResult(name);
	if (chosen.method !== undefined) return;
	if (format === 'html' && !keepsPage(chosen)) {
		throw refusal(name, 'would have all its HTML respelt', 'allow that with -p method=html, or ');
	}
	if (isJson(format) && items.some(isMarkup)) throw mismatch(name, 'JSON', items, NAME_A_METHOD);
	const isOneText = items.length === 1 || 'item-separator' in chosen;
	const isText = (item: Item): boolean =>
		isAtomic(item) || (item instanceof NodeItem && !isMarkup(item));
	if (format === 'text' && !(isOneText && items.every(isText))) {
		throw mismatch(name, 'one string', items, 'use --lines or -p method=csv, or ');
	}
}

/** For the result on one record, which may well be empty. */
export function checkRecords(
	items: readonly Item[],
	{ name, format }: Source,
	chosen: ParameterValues,
): void {
	if (chosen.method !== undefined) return;
	const wrong = items.find((item) =>
		format === 'csv' ? !(item instanceof MapItem) : isMarkup(item),
	);
	if (wrong !== undefined)
		throw mismatch(name, format === 'csv' ? 'maps' : 'JSON', [wrong], NAME_A_METHOD);
}

/** Whitespace and a byte order mark, in any encoding. */
const BLANK_BYTES = new Set([0, 0x09, 0x0a, 0x0d, 0x20, 0xef, 0xbb, 0xbf, 0xfe, 0xff]);

function isBlank(bytes: Uint8Array): boolean {
	return bytes.every((byte) => BLANK_BYTES.has(byte));
}

/** The last check, on the bytes, whatever has made them. */
export async function* keepingContent(
	source: Source,
	resultOf: (source: Source) => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
	let [hadContent, hasContent] = [false, false];
	const watched = watching(source, (block) => {
		hadContent ||= !isBlank(block);
	});
	for await (const chunk of resultOf(watched)) {
		hasContent ||= !isBlank(chunk);
		yield chunk;
	}
	if (hadContent && !hasContent) throw emptyResult(source.name);
}

/** The serializer writes no comments. Whoever names a method has chosen that. */
export function checkComments(file: InputDocument, chosen: ParameterValues): void {
	if (
		!isJson(file.format) ||
		Object.keys(chosen).length === 0 ||
		chosen.method !== undefined ||
		!hasComments(file.text)
	)
		return;
	throw refusal(
		file.name,
		'would lose its comments under these parameters',
		'allow that with -p method=json, or ',
	);
}
