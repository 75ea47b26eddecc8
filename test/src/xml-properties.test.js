// The reader beside slimdom's parser, on random documents and their mutations.
// FUZZ_RUNS=300000 makes a long run of it.

import fc from 'fast-check';
import { XPathError } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { XmlPieceReader } from '../../dist/documents/input/xml-pieces.js';
import { resolveLimits } from '../../dist/src/limits.js';
import { buildSlimdom } from '../../dist/src/model/slimdom-builder.js';
import { FORMATS } from '../support/random-files.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 3000);

const PROLOGS = [
	'',
	'<?xml version="1.0"?>',
	"<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\r\n",
];
const DECLARATIONS = [
	'',
	'<!ELEMENT a (b, (c | d)*, e?)+><!ELEMENT b (#PCDATA | a)*><!ELEMENT c EMPTY>',
	'<!ATTLIST a c NMTOKENS #IMPLIED k (x|y) "x" p:f CDATA #FIXED "&e; &#9;">',
	'<!NOTATION n PUBLIC "-//n"><?p in the subset?><!ENTITY lt "&#38;#60;">',
];
const INSERTS = [
	...'<>&"\'/=;:![]-? \r\n\t#x1é\x0B\uFFFE',
	'😀',
	'\uD83D',
	'--',
	']]>',
	'&#0;',
	'&#13;',
	'&m;',
	'&u;',
	'</a>',
	'<a>',
	' xmlns:p=""',
	' b="1"',
	' xml:b="1"',
	'<![CDATA[',
	'<?xml ',
];

const mutation = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...INSERTS));

const documents = fc
	.tuple(
		fc.constantFrom(...PROLOGS),
		fc.constantFrom(...DECLARATIONS),
		FORMATS.xml,
		fc.array(mutation, { maxLength: 2 }),
	)
	.map(([prolog, declarations, xml, mutations]) =>
		mutations.reduce(
			(text, [place, length, insert]) => {
				const at = place % text.length;
				return text.slice(0, at) + insert + text.slice(at + length);
			},
			prolog + xml.replace('<!ATTLIST', (next) => declarations + next),
		),
	);

/** slimdom has a node for each CDATA section, where the data model has one for all adjacent text. */
function contentOf({ childNodes }) {
	const content = [];
	for (const node of childNodes) {
		const { nodeType, nodeName, namespaceURI, data, attributes = [] } = node;
		if (nodeType !== 3 && nodeType !== 4) {
			const values = attributes.map((one) => [one.name, one.namespaceURI, one.value]);
			content.push([nodeType, nodeName, namespaceURI, data, values, contentOf(node)]);
		} else if (data !== '')
			content.push((typeof content.at(-1) === 'string' ? content.pop() : '') + data);
	}
	return content;
}

/** Gives the tree, or the message of the error. */
function read(text, lengths) {
	const send = (handler) => {
		const reader = new XmlPieceReader({ name: 'It', limits: resolveLimits() }, handler);
		let at = 0;
		for (let turn = 0; lengths.length > 0 && at < text.length; turn++) {
			const length = lengths[turn % lengths.length];
			reader.write(text.slice(at, at + length));
			at += length;
		}
		reader.write(text.slice(at));
		reader.finish();
	};
	try {
		return contentOf(buildSlimdom({ root: 'document', send }));
	} catch (error) {
		if (!(error instanceof XPathError)) throw error;
		// A fault in an entity is placed at its literal only while that is at hand.
		return error.message.replace(/line \d+, column \d+(?=.*\(in &)/, 'line 1, column 1');
	}
}

/** Names such as p:-a, and a "<" that an entity puts in a default value that is never used. */
const SLIMDOM_MISSES = /^FODC0006.*(?:is no qualified name|attribute cannot contain "<".*\(in &)/;

function bySlimdom(text) {
	try {
		return contentOf(parseXmlDocument(text));
	} catch {
		return expect.stringMatching(/^FODC0006: .* at line \d+, column \d+/);
	}
}

test('gives the verdict and the tree that slimdom does, however the text is cut', () => {
	const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
	const verdicts = new Set();
	const property = fc.property(documents, cuts, (text, lengths) => {
		const whole = read(text, []);
		verdicts.add(typeof whole);
		expect(read(text, lengths)).toEqual(whole);
		if (!SLIMDOM_MISSES.test(whole)) expect(whole).toEqual(bySlimdom(text));
	});
	fc.assert(property, { seed: 21, numRuns });
	expect(verdicts.size).toBe(2);
}, 3_600_000);
