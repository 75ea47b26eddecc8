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
import { AS_WRITTEN, AS_XHTML, pageTree } from '../../src/input/html/page-tree.js';
import { parseHtmlBytes } from '../../src/input/html/parse.js';
import { xmlTree } from '../../src/input/xml/parse.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { Item } from '../../src/model/items.js';
import { XHTML_NAMESPACE } from '../../src/model/names.js';
import type { Location } from '../../src/model/source-form.js';
import type { Format } from '../arguments.js';
import type { Job } from '../job.js';
import { requireRoomForText } from '../resources.js';
import { isJson } from './formats.js';
import { JsonReader } from './json.js';
import { MarkupSource } from './markup.js';
import { ENCODING_CURE, readWhole, type Source } from './source.js';

export interface InputDocument extends DecodedText {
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

function decode(bytes: Uint8Array, { name, format, encoding }: Source): DecodedText {
	const kind = format === 'xml' ? format : isJson(format) ? 'json' : 'csv';
	const cure = format === 'xml' ? `${ENCODING_CURE}, or in the XML declaration` : ENCODING_CURE;
	return decodeBytes(bytes, kind, name, encoding, cure);
}

/** Its memory passes to a new object, which the next small collection frees. */
function release({ buffer, length }: Uint8Array): void {
	// Small ones share their memory.
	if (length > 2 ** 20) structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
}

function pageOf(
	bytes: Uint8Array,
	{ name, uri, encoding: stated }: Source,
	{ command, policy, query }: Job,
	isEdited: boolean,
): PageFile {
	// Read as a browser would, such a page would be one text, and an edit would ruin it.
	const encoding = stated ?? markedEncoding(bytes) ?? wideEncoding(bytes);
	const namesXhtml = [query, ...command.namespaces.values()].some((text) =>
		text?.includes(XHTML_NAMESPACE),
	);
	const mapping = namesXhtml ? AS_XHTML : AS_WRITTEN;
	const options = { name, limits: policy.limits, requireRoom };
	const location = { baseUri: uri, documentUri: uri };
	const { page, file } = parseHtmlBytes(bytes, encoding, { ...options, keepsOffsets: isEdited });
	const read = (keepsOffsets: boolean): TableNode =>
		rootOfTable(
			buildTable({ ...pageTree(page, mapping), source: file.text }, keepsOffsets),
			location,
		);
	return {
		...file,
		name,
		format: 'html',
		bytes,
		parse: () => read(false),
		withOffsets: () => new MarkupSource(read(true)),
		readAgain: (other) =>
			rootOfTable(buildTable(pageTree(parseHtmlBytes(other, encoding, options).page, mapping))),
	};
}

export async function readDocument(
	source: Source,
	job: Job,
	isEdited = false,
): Promise<InputDocument> {
	const { name, uri, format } = source;
	const { limits } = job.policy;
	const bytes = await readWhole(source, limits.resourceBytes);
	requireRoomForText(bytes);
	if (format === 'html') return pageOf(bytes, source, job, isEdited);
	const decoded = decode(bytes, source);
	const { text } = decoded;
	if (!isEdited && !job.reformats) release(bytes);
	const file = { ...decoded, name, format, bytes };
	if (format === 'text') return { ...file, parse: () => text };
	if (format !== 'xml') {
		const hasComments = allowsComments(format, job);
		return { ...file, parse: () => new JsonReader(limits.depth).read({ text, name, hasComments }) };
	}
	const options = job.xmlOptions(source);
	const location = { baseUri: uri, documentUri: uri };
	const parse = (): Item => rootOfTable(buildTable(xmlTree(text, options)), location);
	const xml: XmlFile = { ...file, format, options, location, parse };
	return xml;
}

/** A query reads a `.json` file that has comments, but a check refuses it. */
export function allowsComments(format: Format, { query }: Job): boolean {
	return format === 'jsonc' || (format === 'json' && query !== undefined);
}
