// An input that is read whole: XML, HTML, JSON or text.

import type { QueryNode } from '../../query/nodes/node.js';
import { buildTable } from '../../query/nodes/table/builder.js';
import { rootOfTable, type TableNode } from '../../query/nodes/table/table-node.js';
import { requireRoom } from '../../src/heap.js';
import {
	type DecodedText,
	decodeBytes,
	markedEncoding,
	wideEncoding,
} from '../../src/input/decode.js';
import { AS_WRITTEN, AS_XHTML } from '../../src/input/html/mappings.js';
import { parseHtmlBytes } from '../../src/input/html/parse.js';
import { xmlTree } from '../../src/input/xml/parse.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { Item } from '../../src/model/items.js';
import type { Location } from '../../src/model/source-form.js';
import type { Format } from '../options.js';
import { requireRoomForText } from '../platform.js';
import { isJson } from './formats.js';
import { JsonReader } from './json.js';
import { readLargeJson, wouldFillHeap } from './large-json.js';
import { MarkupSource } from './markup.js';
import { withTagsAsSeen } from './page-offsets.js';
import type { Source } from './source.js';

export interface InputDocument extends DecodedText {
	readonly source: Source;
	readonly name: string;
	readonly format: Format;
	/** They are let go unless the file may be written again. */
	readonly bytes: Uint8Array;
	/** Null for JSON's null. */
	parse(): Item | null;
}

export interface XmlFile extends InputDocument {
	readonly format: 'xml';
	readonly options: XmlOptions;
	readonly location: Location;
}

export interface PageFile extends InputDocument {
	readonly format: 'html';
	withOffsets(): MarkupSource;
	/** The document that other bytes in its place would give. */
	readAgain(bytes: Uint8Array): QueryNode;
}

export const isXmlFile = (file: InputDocument): file is XmlFile => file.format === 'xml';
export const isPage = (file: InputDocument): file is PageFile => file.format === 'html';

function decode(bytes: Uint8Array, { name, format, encoding, notices }: Source): DecodedText {
	const kind = format === 'xml' ? format : isJson(format) ? 'json' : 'csv';
	const cure = notices.advice('encoding') + (format === 'xml' ? ', or in the XML declaration' : '');
	return decodeBytes(bytes, kind, name, encoding, cure);
}

/** Its memory passes to a new object, which the next small collection frees. */
function release({ buffer, length }: Uint8Array): void {
	if (length > 2 ** 20) structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
}

/** How a document is to be used. */
export interface Use {
	/** `bytes` must stay, as the file may be written again. */
	readonly keepsBytes: boolean;
	readonly isEdited: boolean;
	/** The elements of a page are in their namespace. */
	readonly namesXhtml: boolean;
}

function pageOf(bytes: Uint8Array, source: Source, { isEdited, namesXhtml }: Use): PageFile {
	const { name, uri, encoding: stated, limits } = source;
	// Read as a browser would, such a page would be one text, and an edit would ruin it.
	const encoding = stated ?? markedEncoding(bytes) ?? wideEncoding(bytes);
	const mapping = namesXhtml ? AS_XHTML : AS_WRITTEN;
	const options = { name, limits, requireRoom };
	const location = { baseUri: uri, documentUri: uri };
	const { page, file } = parseHtmlBytes(bytes, encoding, { ...options, keepsOffsets: isEdited });
	const read = (keepsOffsets: boolean): TableNode =>
		rootOfTable(buildTable({ ...page.treeAs(mapping), source: file.text }, keepsOffsets), location);
	return {
		...file,
		source,
		name,
		format: 'html',
		bytes,
		parse: () => read(false),
		withOffsets: () => new MarkupSource(withTagsAsSeen(read(true))),
		readAgain: (other) =>
			rootOfTable(buildTable(parseHtmlBytes(other, encoding, options).page.treeAs(mapping))),
	};
}

/** The bytes are its own from then on. */
export function readDocument(bytes: Uint8Array, source: Source, use: Use): InputDocument {
	const { name, uri, format } = source;
	requireRoomForText(bytes);
	if (format === 'html') return pageOf(bytes, source, use);
	const decoded = decode(bytes, source);
	const { text } = decoded;
	if (!use.keepsBytes) release(bytes);
	const file = { ...decoded, source, name, format, bytes };
	if (format === 'text') return { ...file, parse: () => text };
	// An edit knows what is untouched by its identity.
	if (format !== 'xml' && !use.isEdited && wouldFillHeap(text.length))
		return { ...file, parse: () => readLargeJson(text, source) };
	if (format !== 'xml') return { ...file, parse: () => new JsonReader(source).read({ text }) };
	const options = source.xmlOptions;
	const location = { baseUri: uri, documentUri: uri };
	const parse = (): Item => rootOfTable(buildTable(xmlTree(text, options)), location);
	const xml: XmlFile = { ...file, format, options, location, parse };
	return xml;
}
