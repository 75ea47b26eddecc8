// One run of the command edits many random files, of every encoding and line ending.

import fc from 'fast-check';
import { serializeQuery } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { inPlace } from '../support/command.js';
import { ENCODINGS, FORMATS } from '../support/random-files.js';

const SEED = 18;

function samples(format, count) {
	const endings = format === 'jsonl' ? ['\n', '\r\n'] : ['\n', '\r\n', '\r'];
	return fc
		.sample(FORMATS[format], { seed: SEED, numRuns: count })
		.map((text, index) => text.replaceAll('\n', endings[index % endings.length]));
}

/** Gives the bytes of each file afterwards. */
async function run(format, contents, args) {
	const files = Object.fromEntries(
		contents.map((content, index) => [`f${index}.${format}`, content]),
	);
	const result = await inPlace(files, ...(format === 'csv' ? ['--input', 'csv'] : []), ...args);
	const stderr = result.stderr.replace(/^Warning: The DTD .* by default.*\n/gm, '');
	expect({ status: result.status, stderr }).toEqual({ status: 0, stderr: '' });
	return Object.values(result.files);
}

const PUT = 'if (?v instance of xs:integer or ?v != "OLD") then . else map:put(., "v", "NEW")';
const ONE_VALUE = {
	xml: 'for $n in (//v/text(), //v/@w) return replace value of node $n with replace($n, "OLD", "NEW")',
	json: PUT,
	jsonl: PUT,
	csv: PUT,
	txt: 'replace(., "OLD", "NEW")',
};

describe.each(Object.keys(FORMATS))('%s', (format) => {
	const texts = samples(format, 12);
	const groups = [Object.values(ENCODINGS).slice(0, -1), Object.values(ENCODINGS).slice(-1)];

	test.each([
		['no query changes nothing', [], 'OLD'],
		['a query changes only its value', ['-e', ONE_VALUE[format]], 'NEW'],
	])('%s', async (_name, args, word) => {
		for (const encodings of groups) {
			const encoded = (all) => encodings.flatMap(([, encode]) => all.map(encode));
			const expected = encoded(texts.map((text) => text.replace('OLD', word)));
			expect(await run(format, encoded(texts), [...encodings[0][0], ...args])).toEqual(
				expected.map((bytes) => bytes.toString('latin1')),
			);
		}
	});
});

/** JSON.parse differs on repeated keys, and on the sign of zero. */
const isPlain = (json) =>
	!json.includes('-0.0') &&
	serializeQuery('try { exists(parse-json($json, map { "duplicates": "reject" })) } catch * { }', {
		variables: { json },
	}) !== '';

const asText = (bytes) => Buffer.from(bytes, 'latin1').toString();

describe('any result is written rightly', () => {
	const documents = samples('xml', 40);
	/** The canonical form, but for whitespace that may be layout and the DTD's own default. */
	const canonical = (query, xml) =>
		serializeQuery(query, { contextItem: parseXmlDocument(xml), parameters: { canonical: true } });
	const rootOf = (xml) => canonical('*', xml).replace(/>\s+</g, '><').replaceAll(' z="1"', '');
	const REBUILD = (content) => `declare function local:f($n) { typeswitch ($n)
		case element() return element { node-name($n) } { ${content} } default return $n };
		document { node() ! local:f(.) }`;

	test.each([
		'delete node (//*, //comment(), //@*)[position() mod 3 = 0]',
		'for $e in (/*//*)[position() mod 2 = 0] return insert node (<n xmlns="urn:n"><o/></n>, "]]", <!--c-->) before $e',
		'for $e in /*//* return insert node <n><o/></n> into $e',
		'for $e in (/*//*)[position() mod 2 = 1] return replace node $e with ($e/node(), ">")',
		'for $t in //text()[normalize-space()] return replace value of node $t with "]" || substring($t, 2) || "]>&#13;"',
		'for $e in //*:a return rename node $e as QName("urn:other", "o:a")',
		'insert nodes //*:b into /*/v',
		'(//*:c, /*)[1]',
		REBUILD('reverse($n/@*), reverse($n/node()) ! local:f(.)'),
	])('%s', async (query) => {
		const edited = (await run('xml', documents, ['-e', query])).map(asText);
		expect(edited.map(rootOf)).toEqual(documents.map((xml) => rootOf(canonical(query, xml))));
	});

	test('a copy that is rebuilt node by node keeps its spelling', async () => {
		const query = REBUILD(
			'$n/@*, in-scope-prefixes($n)[.] ! namespace { . } { namespace-uri-for-prefix(., $n) }, $n/node() ! local:f(.)',
		);
		const plain = documents.filter((xml) => !/&m;|xmlns="/.test(xml));
		expect(plain).not.toEqual([]);
		expect((await run('xml', plain, ['-e', query])).map(asText)).toEqual(plain);
	});

	test('indenting changes only whitespace, and only once', async () => {
		const once = (await run('xml', documents, ['-p', 'indent=yes'])).map(asText);
		const withoutGaps = (xml) => xml.replace(/(?<=^|>)\s+(?=<|$)/g, '');
		expect(once.map(withoutGaps)).toEqual(documents.map(withoutGaps));
		expect(once).not.toEqual(documents);
		expect((await run('xml', once, ['-p', 'indent=yes'])).map(asText)).toEqual(once);
	});

	test.each([
		[
			'map { "y": ?x, "n": [?y, map { "k": 1 }], "x": ?y }',
			({ x, y }) => ({ y: x, n: [y, { k: 1 }], x: y }),
		],
		[
			'map:put(., "x", if (?x instance of array(*)) then array:join((array:reverse(?x), [[]])) else map {})',
			(old) => ({ ...old, x: Array.isArray(old.x) ? [...old.x.toReversed(), []] : {} }),
		],
	])('%s', async (query, change) => {
		const texts = samples('json', 100).filter(isPlain);
		const edited = (await run('json', texts, ['-e', query])).map((bytes) =>
			JSON.parse(asText(bytes)),
		);
		expect(edited).toEqual(texts.map((text) => change(JSON.parse(text))));
	});
});
