// The records of an XML document as they were typed, each with the namespaces that it inherits.

import { ownNamespaces } from '../../query/nodes/building.js';
import { ownTree } from '../../query/nodes/node.js';
import { UTF_8 } from '../../src/encodings/unicode.js';
import { createXmlAttributeEscaper } from '../../src/markup/emitters/xml-escaping.js';
import { serializeItems } from '../../src/methods/index.js';
import type { TreeNode } from '../../src/model/tree.js';
import { inScopeNamespaces } from '../../src/model/tree.js';
import { toText } from '../../src/output/destinations.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import { declarationName } from '../edit/markup/start-tags.js';
import { eachRecord } from '../input/each.js';
import type { Consumer, Source } from '../input/source.js';
import { converted } from '../input/source.js';
import { type XmlRecord, XmlRecordFinder } from '../input/xml-records.js';
import type { DocumentQuery } from '../query/document-query.js';

/** Without its DTD, a record would lack these. */
const DECLARED_ENTITY = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|(&(?!#|(?:lt|gt|amp|quot|apos);))/gs;

export function xmlRecordsAsTyped(source: Source, query: DocumentQuery): Consumer<Uint8Array> {
	const finder = new XmlRecordFinder(source, false);
	const options = resolveOptions({ 'keep-cdata': true }, query.environment);
	let [text, offset] = ['', 0];
	function textOf(record: XmlRecord): string {
		const element = record.read();
		const typed = record.start < 0 ? '&' : text.slice(record.start - offset, record.end - offset);
		const hasDefaults = finder.reader.tags.attributeLists !== undefined;
		if (
			hasDefaults ||
			(typed.includes('&') && [...typed.matchAll(DECLARED_ENTITY)].some(([, entity]) => entity))
		)
			return toText(() => serializeItems([element], options), options);
		const own = ownNamespaces(element);
		const inherited = [...inScopeNamespaces(element.parent as TreeNode, ownTree)].filter(
			([prefix, uri]) => uri !== '' && !own.some(([declared]) => declared === prefix),
		);
		const declarations = inherited.map(
			([prefix, uri]) => ` ${declarationName(prefix)}="${escapeUri(uri)}"`,
		);
		const end = `<${element.nodeName}`.length;
		return typed.slice(0, end) + declarations.join('') + typed.slice(end);
	}
	const escapeUri = createXmlAttributeEscaper(options);
	return converted(eachRecord(source, finder), function* ({ stretch, records }) {
		text += stretch.text;
		let lines = '';
		for (const record of records) lines += `${textOf(record)}\n`;
		[text, offset] = [text.slice(finder.offset - offset), finder.offset];
		query.hasResult ||= lines !== '';
		if (lines !== '') yield UTF_8.encode(lines);
	});
}
