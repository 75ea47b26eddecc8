// The cases of the W3C suites that fail, by cause. A listed case that passes fails the run, so
// this list cannot go stale. `only` is for a cause that concerns one version, and `@3.1` for such a case.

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
			Constr-cont-constrmod-10 Constr-cont-nsmode-7 Constr-cont-nsmode-8
			Constr-cont-nsmode-10 XQST0046_09 XQST0057 XQST0070_1 fo-test-fn-id-001
			fo-test-fn-element-with-id-001@3.1 fo-test-fn-element-with-id-002@3.1
			fo-test-fn-idref-001@3.1 fo-test-fn-idref-002@3.1`,
	},
	{
		reason: 'The adaptive method writes the value of a JNode, without its key.',
		only: '4.0',
		cases: 'Serialization-adaptive-92',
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
		cases: `casthc13 ForExprType009@3.1 orderBy42 orderBy47 orderBy57 orderbylocal-27
			orderbylocal-37 orderbylocal-57 orderbywithout-15 orderbywithout-23 orderbywithout-32
			orderbywithout-39`,
	},
	{
		reason: 'By design: an option may come early in a prolog, and xmlns:p="" undeclares a prefix.',
		cases: 'K2-DefaultNamespaceProlog-16 XQST0085',
	},
	{
		reason: 'By design: a variable that is never read is not found to depend on itself.',
		cases: 'K-InternalVariablesWith-17a@3.1',
	},
	{
		reason: 'The case is for XPath, whose grammar and line ends differ from those of XQuery.',
		cases: `inline-fn-016 LetExpr020a typeswitch-in-xpath PathExpr-5p PathExpr-7p PathExpr-9p
			line-ending-P002`,
	},
	{
		reason:
			"Not supported: the suite's own case-blind collation, and collections that a query makes.",
		cases: `fn-function-lookup-800@3.1 fn-sort-collation-1@3.1 fn-sort-collation-3@3.1
			fn-sort-collation-5@3.1 array-sort-collation-1@3.1 array-sort-collation-3@3.1
			array-sort-collation-4@3.1 array-sort-collation-5@3.1 array-sort-collation-8@3.1
			cbcl-collection-002 cbcl-collection-004 UseCaseR31-026 UseCaseR31-027`,
	},
	{
		reason: 'Not supported: fn:transform, and the names of the timezones of a country.',
		cases: 'fn-function-lookup-766b format-dateTime-025d@3.1 format-time-025b@3.1',
	},
	{
		reason: 'The case is at fault: a file is missing or malformed, or the result is not its own.',
		cases: `contextDecl-052 modules-32 XQST0093a UseCaseR31-030 propagateNamespaces01
			propagateNamespaces02 propagateNamespaces03 propagateNamespaces04
			propagateNamespaces05 propagateNamespaces06`,
	},
	{
		reason: 'A file that the case reads is not in the sample of the suite.',
		only: '4.0',
		cases: `JAxes-001 JAxes-002 JAxes-004 JAxes-007 JAxes-008 JAxes-009 JAxes-010 JAxes-011
			JAxes-022 JAxes-023 JAxes-025 JAxes-026 JAxes-027 JAxes-028 JAxes-030 JAxes-031
			JAxes-032 JAxes-033 JAxes-041 JAxes-042 fn-unparsed-text-2620-001
			fn-unparsed-text-2620-003 fn-unparsed-text-bom-001 fn-unparsed-text-bom-002
			fn-unparsed-text-bom-003 fn-unparsed-text-bom-004 fn-unparsed-text-bom-005
			fn-unparsed-text-bom-006 fn-unparsed-text-bom-011 fn-unparsed-text-bom-015
			fn-unparsed-text-bom-016 fn-unparsed-text-bom-021 fn-unparsed-text-bom-022
			fn-unparsed-text-bom-023 fn-unparsed-text-bom-024 fn-unparsed-text-bom-025
			fn-unparsed-text-bom-026 fn-unparsed-text-bom-031 fn-unparsed-text-bom-032
			fn-unparsed-text-bom-033 fn-unparsed-text-bom-036 fn-unparsed-text-bom-041
			fn-unparsed-text-bom-042 fn-unparsed-text-bom-043 fn-unparsed-text-bom-044
			fn-unparsed-text-bom-045 highest-001 highest-002 highest-003 highest-004 highest-005
			highest-901 highest-902 lowest-001 lowest-002 lowest-003 lowest-004 lowest-005
			lowest-901 lowest-902 parse-xml-009b`,
	},
	{
		reason:
			'The case is at fault: its expected XML is indented, or its result is not that of its own version.',
		only: '4.0',
		cases: `analyzeString-031 analyzeString-032 analyzeString-033 analyzeString-034
			analyzeString-035 analyzeString-040 fn-regex-023 fo-test-fn-analyze-string-002
			fo-test-fn-analyze-string-003 fo-test-fn-analyze-string-004
			fo-test-fn-analyze-string-006 fo-test-fn-map-to-element-004 fo-test-fn-regex-004
			focus-function-016 namespaceDecl-29 xs-error-002a`,
	},
	{
		reason: 'Not supported: validation by a DTD or a schema, XInclude, and Invisible XML.',
		only: '4.0',
		cases: `fn-doc-40-010 fn-doc-40-011 fn-doc-40-012a fn-doc-40-013 fn-doc-40-014 fn-doc-40-032
			fn-doc-40-033 fn-doc-available-40-011 fn-doc-available-40-013 fn-doc-available-40-014
			fn-doc-available-40-015 fn-doc-available-40-032 fn-doc-available-40-033
			fn-doc-available-40-051 fn-doc-available-40-051a fn-doc-available-40-070
			fo-test-fn-invisible-xml-001 fo-test-fn-invisible-xml-002 fo-test-fn-invisible-xml-003
			fo-test-fn-xsd-validator-001 parse-xml-010a parse-xml-410 parse-xml-411 parse-xml-412
			parse-xml-413 parse-xml-414 parse-xml-454`,
	},
	{
		reason:
			'Not supported: the namespace axis in XQuery, where the case does not say that it is for XPath.',
		only: '4.0',
		cases: 'fn-siblings-011 type-of-007',
	},
	{
		reason: 'Not supported: some parameters of UCA collations, which JavaScript lacks.',
		only: '4.0',
		cases: 'group-025 orderBy69',
	},
	{
		reason:
			'Not supported, of 4.0: scaling an xs:duration, an xs:anyURI as a name, one key for both binary types, the prefix xq, and coercing all of a sequence before `some` or `every` takes it apart.',
		only: '4.0',
		cases: `Constr-compattr-compname-25 Constr-comppi-compname-20a K-QuantExprWith-25
			K-QuantExprWith-26 annotation-assertion-40-08 divide-duration-403 divide-duration-406
			divide-duration-407 map-put-028b multiply-duration-403 multiply-duration-404
			multiply-duration-406 multiply-duration-407 nscons-043a`,
	},
	{
		reason: 'Not supported: reversing a range of more items than can be held.',
		only: '4.0',
		cases: 'RangeExpr-408g RangeExpr-408i RangeExpr-408j RangeExpr-410g RangeExpr-410i',
	},
	{
		reason: 'By design: what the draft has come to refuse still runs, such as `element div {}`.',
		only: '4.0',
		cases: `ArrowExpr-424 ArrowExpr-426 K2-ComputeConAttr-65 K2-ComputeConAttr-72
			K2-ComputeConElem-20 K2-ComputeConPI-16 K2-ForExprWithout-42a K2-ForExprWithout-43a
			K2-ForExprWithout-44a Literals-40-908 MapConstructor-025a itemTypeDecl-060 nscons-047`,
	},
	{
		reason:
			'By design: a variable that depends on itself is an error, even if its value is not needed.',
		only: '4.0',
		cases: 'K-InternalVariablesWith-17d',
	},
	{
		reason: 'These two functions keep their signatures of 3.1.',
		only: '4.0',
		cases: 'Keywords-fn-load-xquery-module-1 Keywords-fn-subsequence-1',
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
	const causes = CAUSES.filter(({ only = spec }) => only === spec);
	return byCase(causes.map((one) => ({ ...one, cases: one.cases.replaceAll(`@${spec}`, '') })));
}

export const XML_FAILURES = byCase(XML_CAUSES);
