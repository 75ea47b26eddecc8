// An edit refuses a result that would empty a file, or that is not of the file's format.

import type { QueryNode } from '../../query/nodes/node.js';
import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { type Item, isAtomic, MapItem, NodeItem } from '../../src/model/items.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { InputDocument } from '../input/document.js';
import { isJson } from '../input/formats.js';
import type { Consumer } from '../input/source.js';
import { converted, type Source } from '../input/source.js';
import { isMarkup } from '../result-writer.js';
import { hasComments } from './json-source.js';

export function refusal({ name, notices }: Source, problem: string, cure = ''): XPathError {
	return new XPathError(
		'XPTY0004',
		`The result that is to replace ${name} ${problem}; ${cure}to write it all the same, ${notices.advice('write anyway', name)}.`,
	);
}

export function emptyResult(source: Source): XPathError {
	return refusal(source, 'is empty');
}

export function mismatch(
	source: Source,
	expected: string,
	items: readonly Item[],
	cure?: string,
): XPathError {
	if (items.length === 0) return emptyResult(source);
	const found = items.length === 1 ? describeItem(items[0]) : `${items.length} items`;
	return refusal(source, `must be ${expected}, not ${found}`, cure);
}

export function onlyNode(items: readonly Item[], source: Source): QueryNode {
	const [item] = items;
	if (items.length === 1 && isMarkup(item)) return item as QueryNode;
	throw mismatch(source, 'a document or an element', items);
}

/** Whether the parameters ask for nothing that needs a page to be written anew. */
export function keepsPage(chosen: ParameterValues): boolean {
	return Object.entries(chosen).every(([name, value]) =>
		name === 'method' ? value === 'html' : name === 'indent' && !value,
	);
}

const nameAMethod = ({ notices }: Source): string =>
	`name a method with ${notices.advice('parameter', 'method=…')}, or `;

/** Whoever names a method has chosen the format. */
export function checkReplacement(
	items: readonly Item[],
	source: Source,
	chosen: ParameterValues,
): void {
	const { format, notices } = source;
	if (items.length === 0) throw emptyResult(source);
	if (chosen.method !== undefined) return;
	if (format === 'html' && !keepsPage(chosen)) {
		throw refusal(
			source,
			'would have all its HTML respelt',
			`allow that with ${notices.advice('parameter', 'method=html')}, or `,
		);
	}
	if (isJson(format) && items.some(isMarkup))
		throw mismatch(source, 'JSON', items, nameAMethod(source));
	const isOneText = items.length === 1 || 'item-separator' in chosen;
	const isText = (item: Item): boolean =>
		isAtomic(item) || (item instanceof NodeItem && !isMarkup(item));
	if (format === 'text' && !(isOneText && items.every(isText))) {
		throw mismatch(
			source,
			'one string',
			items,
			`use ${notices.advice('lines')} or ${notices.advice('parameter', 'method=csv')}, or `,
		);
	}
}

/** For the result on one record, which may well be empty. */
export function checkRecords(
	items: readonly Item[],
	source: Source,
	chosen: ParameterValues,
): void {
	const { format } = source;
	if (chosen.method !== undefined) return;
	const wrong = items.find((item) =>
		format === 'csv' ? !(item instanceof MapItem) : isMarkup(item),
	);
	if (wrong !== undefined)
		throw mismatch(source, format === 'csv' ? 'maps' : 'JSON', [wrong], nameAMethod(source));
}

/** Whitespace and a byte order mark, in any encoding. */
const BLANK_BYTES = new Set([0, 0x09, 0x0a, 0x0d, 0x20, 0xef, 0xbb, 0xbf, 0xfe, 0xff]);

function isBlank(bytes: Uint8Array): boolean {
	return bytes.every((byte) => BLANK_BYTES.has(byte));
}

/** The last check, on the bytes, whatever has made them. */
export function keepingContent(
	source: Source,
	conversion: Consumer<Uint8Array>,
): Consumer<Uint8Array> {
	let [hadContent, hasContent] = [false, false];
	const watched = converted(
		conversion,
		(chunk) => {
			hasContent ||= !isBlank(chunk);
			return [chunk];
		},
		() => {
			if (hadContent && !hasContent) throw emptyResult(source);
			return [];
		},
	);
	return {
		...watched,
		write(block) {
			hadContent ||= !isBlank(block);
			return watched.write(block);
		},
	};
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
		file.source,
		'would lose its comments under these parameters',
		`allow that with ${file.source.notices.advice('parameter', 'method=json')}, or `,
	);
}
