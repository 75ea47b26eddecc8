// Siblings in a table, which go to the serializer or into a DOM straight from its columns.

import { tooDeep } from '../../../src/limits.js';
import {
	type NamespaceBinding,
	NONE,
	type StartTag,
	startTag,
	type TagAttribute,
	tagAttribute,
} from '../../../src/markup/events.js';
import {
	type ReadEvents,
	STRETCH_NODE,
	type Stretch,
	sendSections,
	type TreeEvent,
} from '../../../src/markup/tree-reader.js';
import { isWhitespace } from '../../../src/model/characters.js';
import type { DoctypeDeclaration } from '../../../src/model/source-form.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../../../src/model/tree.js';
import {
	type PooledName,
	sendAttribute,
	sendText,
	type TreeHandler,
} from '../../../src/model/tree-events.js';
import type { OutputOptions } from '../../../src/parameters/resolve.js';
import { DECLARATION_ROW, EMPTY_CDATA_ROW, type Table } from './table.js';

function surveyRows(
	table: Table,
	first: number,
	end: number,
	keepsCdata: boolean,
): ReturnType<Stretch['survey']> {
	let hasElement = false;
	let hasText = false;
	for (let row = first; row < end && !(hasText && hasElement); row = table.endOf(row)) {
		const kind = table.kinds[row];
		if (kind === ELEMENT_NODE) hasElement = true;
		else if (!hasText && (kind === TEXT_NODE || kind === EMPTY_CDATA_ROW)) {
			hasText =
				!isWhitespace(table.knownText(row)) ||
				(table.sectionsOf(row)?.some(({ unread }) => keepsCdata || unread) ?? false);
		}
	}
	return { hasElement, hasText };
}

/** `keepsReferences` writes those that are not read; otherwise they are an error. */
function tagAt(table: Table, element: number, end: number, keepsReferences: boolean): StartTag {
	let attributes: TagAttribute[] | undefined;
	let namespaces: NamespaceBinding[] | undefined;
	for (let row = element + 1; row < end; row++) {
		const name = table.nameOf(row);
		if (table.kinds[row] === DECLARATION_ROW) {
			namespaces ??= [];
			namespaces.push({
				prefix: name.prefix && name.localName,
				namespaceURI: table.knownText(row),
			});
			continue;
		}
		const attribute = tagAttribute(
			name,
			keepsReferences ? table.knownText(row) : table.stringValue(row),
		);
		if (keepsReferences) {
			attribute.runs = table.sectionsOf(row)?.map(({ data, unread }) => ({
				text: unread?.reference ?? data,
				isMapped: unread !== undefined,
			}));
		}
		if (attributes === undefined) attributes = [attribute];
		else attributes.push(attribute);
	}
	return startTag(table.nameOf(element), attributes ?? NONE, namespaces ?? NONE);
}

function leafEvent(
	table: Table,
	row: number,
	options: OutputOptions,
	keepsReferences: boolean,
): TreeEvent | undefined {
	const kind = table.kinds[row];
	const text = keepsReferences ? table.knownText(row) : table.stringValue(row);
	if (kind === TEXT_NODE || kind === EMPTY_CDATA_ROW) {
		const sections = options.keepCdata || keepsReferences ? table.sectionsOf(row) : undefined;
		return sections ? sendSections(sections, options) : text || undefined;
	}
	if (kind === COMMENT_NODE) return (next) => next.comment(text);
	if (kind === PROCESSING_INSTRUCTION_NODE) {
		return (next) => next.processingInstruction(table.nameOf(row).localName, text);
	}
	return options.keepDoctype
		? (next) => next.doctype(table.doctype as DoctypeDeclaration)
		: undefined;
}

export class Span implements Stretch {
	constructor(
		readonly table: Table,
		readonly first: number,
		/** The row after the last one's subtree. */
		readonly end: number,
		/** For writing a file again, whose doctype may declare what has not been read. */
		private readonly keepsReferences = false,
	) {}

	get nodeType(): number {
		return STRETCH_NODE;
	}

	survey(keepsCdata: boolean): ReturnType<Stretch['survey']> {
		return surveyRows(this.table, this.first, this.end, keepsCdata);
	}

	open(options: OutputOptions, depth: number): ReadEvents {
		const { table, end, keepsReferences } = this;
		const { kinds, tos } = table;
		const looksAhead = options.indent && options.method === 'xml';
		const maxDepth = options.limits.depth;
		/** The rows at which the open elements end. */
		const ends: number[] = [];
		let row = this.first;
		return (batch, start, size) => {
			let count = start;
			while (count < size) {
				if (ends.length > 0 && ends[ends.length - 1] === row) {
					ends.pop();
					batch[count++] = null;
				} else if (row === end) break;
				else if (kinds[row] === ELEMENT_NODE) {
					if (depth + ends.push(tos[row]) > maxDepth) throw tooDeep('The tree', maxDepth);
					const content = table.contentOf(row);
					const tag = tagAt(table, row, content, keepsReferences);
					if (looksAhead && tos[row] > content) {
						const { hasElement, hasText } = surveyRows(table, content, tos[row], options.keepCdata);
						tag.hasElementContent = hasElement && !hasText;
					}
					batch[count++] = tag;
					row = content;
				} else {
					const event = leafEvent(table, row++, options, keepsReferences);
					if (event !== undefined) batch[count++] = event;
				}
			}
			return count;
		};
	}

	/** The names are those of the table's own pool. */
	send(handler: TreeHandler): void {
		const { table } = this;
		const ends: number[] = [];
		for (let row = this.first; row < this.end; row++) {
			const kind = table.kinds[row];
			const name = table.nameOf(row) as PooledName;
			const text = kind === ELEMENT_NODE ? '' : table.stringValue(row);
			const sections = table.sectionsOf(row);
			if (kind === ELEMENT_NODE) {
				handler.startElement(name);
				ends.push(table.tos[row]);
			} else if (kind === ATTRIBUTE_NODE || kind === DECLARATION_ROW)
				sendAttribute(handler, name, text);
			else if (kind === COMMENT_NODE) handler.comment(text);
			else if (kind === PROCESSING_INSTRUCTION_NODE)
				handler.processingInstruction(name.localName, text);
			else if (kind === DOCUMENT_TYPE_NODE) handler.doctype(table.doctype as DoctypeDeclaration);
			else if (sections === undefined) sendText(handler, text);
			else for (const section of sections) handler.section(section);
			for (; ends[ends.length - 1] === row + 1; ends.pop()) handler.endElement();
		}
	}
}
