import fc from 'fast-check';
import { registerFunctions, serialize } from 'fontoxpath-serialize';
import { expect, test } from 'vitest';
import { evaluate, expectError } from '../support/helpers.js';

fc.configureGlobal({ seed: 20261220, numRuns: 1500 });
// 4.0 writes 1e9999 for a number that overflows, as JSON.parse reads it.
registerFunctions({ spec: '4.0' });

const jsonText = fc
	.tuple(fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }), fc.constantFrom(0, 1, '\t'))
	.map(([value, indent]) => JSON.stringify(value, null, indent));

const edit = fc.tuple(
	fc.nat(),
	fc.nat(2),
	fc.constantFrom('', ...'{}[]",:\\/-+.eE019 \n\f\0\'tu', '\\u', '"a":1,', 'null'),
);
const mutatedText = fc.tuple(jsonText, fc.array(edit, { maxLength: 2 })).map(([text, edits]) =>
	edits.reduce((current, [place, removed, inserted]) => {
		const at = place % (current.length + 1);
		return current.slice(0, at) + inserted + current.slice(at + removed);
	}, text),
);

// The fallback hands back each character that XML lacks, so that the values can be compared whole.
const ROUND_TRIP = `serialize(parse-json($json, map { 'duplicates': 'use-last', 'liberal': $liberal,
	'fallback': function($escape) { '«' || $escape || '»' } }), map { 'method': 'json', 'indent': $liberal })`;
const roundTrip = (json, liberal) =>
	JSON.parse(evaluate(ROUND_TRIP, { json, liberal }).replace(/«\\(\\\w+)»/g, '$1'));

test('parse-json accepts what JSON.parse accepts, with the same values', () => {
	const seen = { accepted: 0, refused: 0 };
	fc.assert(
		fc.property(mutatedText, (json) => {
			let expected;
			try {
				expected = JSON.parse(json);
			} catch {
				seen.refused++;
				expectError(() => roundTrip(json, false), 'FOJS0001', /line \d+, column \d+/);
				return;
			}
			seen.accepted++;
			expect(roundTrip(json, false)).toEqual(expected);
			expect(roundTrip(json, true)).toEqual(expected);
		}),
	);
	expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(300);
});

test('JSON comes back equal through its XML form, as a tree and as text', () => {
	const query = `let $xml := json-to-xml($json, map { 'escape': true() })
		return '[' || xml-to-json($xml) || ',' || xml-to-json(parse-xml(serialize($xml))) || ']'`;
	fc.assert(
		fc.property(jsonText, (json) => {
			expect(JSON.parse(evaluate(query, { json }))).toEqual([JSON.parse(json), JSON.parse(json)]);
		}),
		{ numRuns: 400 },
	);
});

test('every double is written so that it reads back the same', () => {
	fc.assert(
		fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (number) => {
			expect(JSON.parse(serialize(number, { method: 'json' }))).toBe(number);
			expect(Number(evaluate('serialize($number)', { number }))).toBe(number);
		}),
	);
});
