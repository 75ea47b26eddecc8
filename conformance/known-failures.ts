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
		reason:
			'By design: UTF-16 is big-endian with one byte order mark, a form that the case leaves out.',
		cases: 'EXPath-file-appendText3-002',
	},
	{ reason: 'Not supported: fn:all-different.', cases: 'EXPath-file-listRoots-002' },
	{
		reason: 'Not supported: the namespace axis.',
		cases: 'serialize-xml-012',
	},
	{
		reason: 'Not supported: schemas, which the case needs without declaring that dependency.',
		cases: `element-to-map-300 element-to-map-301 element-to-map-302 element-to-map-304
			element-to-map-305 element-to-map-306 element-to-map-307 element-to-map-308
			element-to-map-310 element-to-map-312 element-to-map-314 element-to-map-315
			element-to-map-316 element-to-map-317 element-to-map-318 element-to-map-320
			element-to-map-321 element-to-map-322 element-to-map-330 element-to-map-331
			element-to-map-336 element-to-map-337 element-to-map-340 element-to-map-342
			element-to-map-350 element-to-map-351 element-to-map-352 element-to-map-354
			element-to-map-412 K2-DataFunc-6 fn-element-with-id-1 fn-element-with-id-2
			fn-element-with-id-3 fn-element-with-id-4 contextDecl-056 contextDecl-057
			Constr-cont-constrmod-10 Constr-cont-nsmode-7 Constr-cont-nsmode-8 Constr-cont-nsmode-10
			XQST0046_09 XQST0057 XQST0070_1 fo-test-fn-id-001 fo-test-fn-element-with-id-001
			fo-test-fn-element-with-id-002 fo-test-fn-idref-001 fo-test-fn-idref-002`,
	},
	{
		reason: 'Not supported, of 4.0: JNodes, comparing functions, and the options of unparsed-text.',
		only: '4.0',
		cases: 'Serialization-adaptive-92 fn-parse-json-744 serialize-xml-canonical-2',
	},
	{
		reason: 'Not supported: the EXPath binary module, with which the case makes its input.',
		only: '4.0',
		cases: `serialize-json-300 serialize-json-302 serialize-json-303 serialize-json-304
			serialize-json-305 serialize-json-306 serialize-json-308 serialize-json-309
			serialize-json-310 serialize-json-311 serialize-json-312 serialize-json-313
			serialize-json-314 serialize-json-319 serialize-json-320 serialize-json-321
			serialize-json-322 serialize-json-323 serialize-json-330 serialize-json-331
			serialize-json-332 fn-parse-html-010`,
	},
	{
		reason: 'The page that the case reads is not in the sample of the suite.',
		cases: 'html-doc-002 html-doc-003 html-doc-005',
	},
	{
		reason:
			'Not supported: UCA collations. JavaScript can compare by them, but gives no sort keys.',
		cases: `collation-key-009l collation-key-012 collation-key-013 collation-key-201
			collation-key-202 collation-key-203 collation-key-205 collation-key-206
			fo-test-fn-collation-key-001 fo-test-fn-collation-key-002`,
	},
	{
		reason: 'By design: number-parser stays, though the 4.0 draft dropped it.',
		only: '4.0',
		cases: 'fn-parse-json-714',
	},
	{
		reason: "By design: a double in a string keeps fontoxpath's spelling, 1000000 for 1.0E6.",
		cases: `casthc13 ForExprType009 orderBy42 orderBy47 orderBy57 orderbylocal-27 orderbylocal-37
			orderbylocal-57 orderbywithout-15 orderbywithout-23 orderbywithout-32 orderbywithout-39`,
	},
	{
		reason: 'By design: an option may come early in a prolog, and xmlns:p="" undeclares a prefix.',
		cases: 'K2-DefaultNamespaceProlog-16 XQST0085',
	},
	{
		reason: 'By design: a variable that is never read is not found to depend on itself.',
		cases: 'K-InternalVariablesWith-17a',
	},
	{
		reason: 'The case is for XPath, whose grammar and line ends differ from those of XQuery.',
		cases: `inline-fn-016 LetExpr020a typeswitch-in-xpath PathExpr-5p PathExpr-7p PathExpr-9p
			line-ending-P002`,
	},
	{
		reason:
			"Not supported: the suite's own case-blind collation, and collections that a query makes.",
		cases: `fn-function-lookup-800 fn-sort-collation-1 fn-sort-collation-3 fn-sort-collation-5
			array-sort-collation-1 array-sort-collation-3 array-sort-collation-4 array-sort-collation-5
			array-sort-collation-8 cbcl-collection-002 cbcl-collection-004 UseCaseR31-026 UseCaseR31-027`,
	},
	{
		reason: 'Not supported: fn:transform, and the names of the timezones of a country.',
		cases: 'fn-function-lookup-766b format-dateTime-025d format-time-025b',
	},
	{
		reason: 'The case is at fault: a file is missing or malformed, or the result is not its own.',
		cases: `contextDecl-052 modules-32 XQST0093a UseCaseR31-030 propagateNamespaces01
			propagateNamespaces02 propagateNamespaces03 propagateNamespaces04 propagateNamespaces05
			propagateNamespaces06`,
	},
];

const XML_CAUSES: readonly Cause[] = [
	{
		reason: 'By design: the bytes count for more than a declared encoding that cannot be theirs.',
		cases: 'rmt-e2e-61 hst-lhs-007 hst-lhs-008',
	},
];

/** The reason for each case, by its name. */
function byCase(causes: readonly Cause[]): Map<string, string> {
	return new Map(
		causes.flatMap(({ reason, cases }) =>
			cases.split(/\s+/).map((name) => [name, reason] as const),
		),
	);
}

export function knownFailures(spec: Catalog['spec']): Map<string, string> {
	return byCase(CAUSES.filter(({ only = spec }) => only === spec));
}

export const XML_FAILURES = byCase(XML_CAUSES);
