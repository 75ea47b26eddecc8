// The large tables and the HTML parser, which the command loads only if a job turns out to need them.

import { createRequire } from 'node:module';
import { enableEncodingTables } from '../src/encodings/find-charset.js';
import { quote } from '../src/errors.js';
import { enableHtml } from '../src/input/html/parse.js';
import { enableStandardEntities } from '../src/input/xml/standard-entities.js';
import { warn } from './messages.js';

const load = createRequire(import.meta.url);

/** The families of DTD that are known to declare the W3C's entities. */
const KNOWN_FAMILIES =
	/html|mathml|docbook|\b(?:dita|jats|nlm|tei|bits)|\bISO ?(?:8879|9573)|w3\.org/i;

enableEncodingTables((name) => load('../src/encodings/table-codecs.js').createTableCodec(name));

enableHtml(() => load('parse5'));

enableStandardEntities((name, doctype) => {
	const text: string | undefined = load('../src/input/xml/entity-names.js').findEntity(name);
	if (text !== undefined && doctype !== undefined && !KNOWN_FAMILIES.test(doctype)) {
		warn(
			`&${name}; is read as ${quote(text)}, as in HTML, but its DTD may differ; --external-entities reads that.`,
		);
	}
	return text;
});
