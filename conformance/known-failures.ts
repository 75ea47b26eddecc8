// The cases of the W3C suites that fail, by cause. A listed case that passes fails the run, so
// this list cannot go stale. `only` is for a cause that concerns one of the two suites.

import type { Catalog } from './catalog.js';

interface Cause {
	readonly reason: string;
	readonly only?: Catalog['spec'];
	readonly cases: string;
}

const CAUSES: readonly Cause[] = [
	{
		reason: 'Engine: its parser drops boundary whitespace, so "preserve" is refused.',
		cases: `xml-to-json-027 xml-to-json-028 xml-to-json-029 xml-to-json-031 xml-to-json-032
			xml-to-json-033 xml-to-json-034 xml-to-json-039 xml-to-json-040 xml-to-json-041`,
	},
	{
		reason: 'Engine: it cannot evaluate the assertion, which has a type such as array(array(*)).',
		cases: 'json-doc-013 fn-parse-json-019',
	},
	{
		reason: 'Engine: no namespace axis.',
		cases: 'serialize-xml-012',
	},
	{
		reason: 'Engine: no fn:doc, fn:base-uri, fn:static-base-uri or fn:default-collation.',
		cases: 'serialize-json-127 json-to-xml-041 parse-xml-007 collation-key-004 collation-key-007',
	},
	{
		reason: 'Engine: a numeric literal is a double, so its digits are gone before any call.',
		cases: 'numberformat63 numberformat64 numberformat120 serialize-json-136',
	},
	{
		reason: 'Engine: its stack overflows on a function that recurses 5,000 times.',
		cases: 'numberformat122',
	},
	{
		reason: 'Engine: no 4.0 syntax (fn { }, keyword arguments, #name, 0x…).',
		only: '4.0',
		cases: `fn-json-to-xml-734 fn-json-to-xml-737 fn-parse-json-734 fn-parse-json-737
			fn-parse-json-738 serialize-xml-canonical-2 serialize-json-205 serialize-json-207
			Serialization-xml-23 Serialization-xml-24`,
	},
	{
		reason: 'Engine: no 4.0 functions (char, void, parse-csv, jtree, map:entries, map:items).',
		only: '4.0',
		cases: `fn-json-to-xml-736 fn-parse-json-736 fn-parse-json-744 fn-parse-json-761
			serialize-xml-152 serialize-xml-153 serialize-xml-154 serialize-xml-156 serialize-xml-157
			serialize-json-204 serialize-json-208 serialize-csv-003 Serialization-adaptive-92
			Serialization-csv-2 Serialization-csv-3 Serialization-csv-4 Serialization-xml-21
			Serialization-xml-22`,
	},
	{
		reason: 'Engine: no EXPath binary module, with which the case makes its number.',
		only: '4.0',
		cases: `serialize-json-300 serialize-json-302 serialize-json-303 serialize-json-304
			serialize-json-305 serialize-json-306 serialize-json-308 serialize-json-309
			serialize-json-310 serialize-json-311 serialize-json-312 serialize-json-313
			serialize-json-314 serialize-json-319 serialize-json-320 serialize-json-321
			serialize-json-322 serialize-json-323 serialize-json-330 serialize-json-331
			serialize-json-332`,
	},
	{
		reason:
			'Not supported: UCA collations. JavaScript can compare by them, but gives no sort keys.',
		cases: `collation-key-009l collation-key-012 collation-key-013 collation-key-201
			collation-key-202 collation-key-203 collation-key-205 collation-key-206`,
	},
	{
		reason: 'By design: external entities are never read.',
		cases: 'parse-xml-010 serialize-xml-canonical-5',
	},
	{
		reason: 'By design: number-parser stays, though the 4.0 draft dropped it.',
		only: '4.0',
		cases: 'fn-parse-json-714',
	},
];

/** The reason for each case that is known to fail, by its name. */
export function knownFailures(spec: Catalog['spec']): Map<string, string> {
	return new Map(
		CAUSES.filter(({ only = spec }) => only === spec).flatMap(({ reason, cases }) =>
			cases.split(/\s+/).map((name) => [name, reason] as const),
		),
	);
}
