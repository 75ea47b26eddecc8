// Inputs that can be made at any scale. Each case prepares its input, and gives the work to measure.

import fontoxpath from 'fontoxpath';
import { Document, parseXmlDocument, unsafeAppendAttribute, unsafeCreateAttribute } from 'slimdom';
import { serializeToChunks } from '../entries/core.js';
import { XMLNS_NAMESPACE } from '../src/model/names.js';
import { generateObjects, generateXml } from './inputs.js';

/** Returns the length of its output. */
export type Work = () => number;

function query(text: string, node: unknown, json = ''): Work {
	return () => Buffer.byteLength(fontoxpath.evaluateXPathToString(text, node, null, { json }));
}

function chunks(value: unknown, parameters: object): Work {
	return () => {
		let length = 0;
		for (const chunk of serializeToChunks(value, parameters)) length += chunk.length;
		return length;
	};
}

function wideObject(keys: number): string {
	return `{${Array.from({ length: keys }, (_, index) => `"key${index}":${index}`).join()}}`;
}

function manyNamespaces(count: number): Document {
	const document = new Document();
	const root = document.appendChild(document.createElementNS(null, 'root'));
	for (let index = 0; index < count; index++) {
		// setAttributeNS would search all the attributes each time.
		unsafeAppendAttribute(
			unsafeCreateAttribute(XMLNS_NAMESPACE, 'xmlns', `p${index}`, `urn:${index}`, root),
			root,
		);
		root.appendChild(document.createElementNS(`urn:${index}`, `p${index}:child`));
	}
	return document;
}

const ROUND_TRIP = "serialize(parse-json($json), map { 'method': 'json' })";
const THROUGH_XML = 'xml-to-json(json-to-xml($json))';

export const GROWTH_CASES: Readonly<Record<string, (scale: number) => Work>> = {
	serialize: (scale) => query('serialize(.)', parseXmlDocument(generateXml(8000 * scale))),
	'serialize, indented': (scale) =>
		query("serialize(., map { 'indent': true() })", parseXmlDocument(generateXml(8000 * scale))),
	'parse-json, json method': (scale) => query(ROUND_TRIP, null, generateObjects(500 * scale)),
	'json-to-xml, xml-to-json': (scale) => query(THROUGH_XML, null, generateObjects(250 * scale)),
	'one object, to 200,000 keys': (scale) => query(ROUND_TRIP, null, wideObject(20_000 * scale)),
	'the same, through XML': (scale) => query(THROUGH_XML, null, wideObject(20_000 * scale)),
	'one string, to 50 MB': (scale) =>
		query(ROUND_TRIP, null, JSON.stringify(`${'word '.repeat(9)}end"\n`.repeat(100_000 * scale))),
	'namespaces, to 50,000': (scale) => query('serialize(.)', manyNamespaces(5000 * scale)),
	'serializeToChunks, indented': (scale) =>
		chunks(parseXmlDocument(generateXml(8000 * scale)), { indent: true }),
	'serializeToChunks, one string': (scale) =>
		chunks(Buffer.alloc(5_000_000 * scale, 'some words & ').toString('latin1'), {}),
};
