// The cases of the W3C suites that fail, by cause. A listed case that passes fails the run, so
// this list cannot go stale. `only` is for a cause that concerns one version.

import type { Catalog } from './catalog.js';

interface Cause {
	readonly reason: string;
	readonly only?: Catalog['spec'];
	readonly cases: string;
}

const CAUSES: readonly Cause[] = [
	{
		reason: 'Engine: no namespace axis.',
		cases: 'serialize-xml-012',
	},
	{
		reason: 'Engine: its stack overflows on a function that recurses 5,000 times.',
		cases: 'numberformat122',
	},
	{
		reason: 'Engine: a cast to xs:integer stops at 2^53.',
		only: '4.0',
		cases: 'serialize-json-136',
	},
	{
		reason: 'Engine: no schemas, which the case imports without declaring that dependency.',
		cases: `element-to-map-300 element-to-map-301 element-to-map-302 element-to-map-304
			element-to-map-305 element-to-map-306 element-to-map-307 element-to-map-308
			element-to-map-310 element-to-map-312 element-to-map-314 element-to-map-315
			element-to-map-316 element-to-map-317 element-to-map-318 element-to-map-320
			element-to-map-321 element-to-map-322 element-to-map-330 element-to-map-331
			element-to-map-336 element-to-map-337 element-to-map-340 element-to-map-342
			element-to-map-350 element-to-map-351 element-to-map-352 element-to-map-354
			element-to-map-412`,
	},
	{
		reason: 'Not supported, of 4.0: JNodes, comparing functions, and the options of unparsed-text.',
		only: '4.0',
		cases: 'Serialization-adaptive-92 fn-parse-json-744 serialize-xml-canonical-2',
	},
	{
		reason: 'Not supported: the EXPath binary module, with which the case makes its number.',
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
