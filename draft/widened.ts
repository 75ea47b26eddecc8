// The functions of 3.1 to which the draft gives no more than a wider signature.

import { LIST_TYPES } from '../functions/values/cast.js';
import { ATOMIC_TYPES } from '../functions/values/hierarchy.js';
import { casting } from '../query/compiler/casts.js';
import { compileContextItem } from '../query/compiler/focus.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { callOlder, redeclare, withAllArities } from './older.js';

const OPTIONS = '$options as map(*)? := ()';
const BYTES_OR_TEXT = '(xs:string | xs:hexBinary | xs:base64Binary)?';

export const WIDENED_FUNCTIONS: readonly LibraryFunction[] = [
	...[...ATOMIC_TYPES.filter((type) => type !== 'NOTATION'), ...LIST_TYPES.keys()].map((type) =>
		define(
			`xs:${type}($value as xs:anyAtomicType? := .) as xs:${LIST_TYPES.has(type) ? `${LIST_TYPES.get(type)}*` : `${type}?`}`,
			{
				compile: ({ plans: [value], scope, site }) =>
					casting(value ?? compileContextItem(site, scope), type, true, scope, site),
			},
		),
	),
	...[
		`parse-csv($value as xs:string?, ${OPTIONS}) as fn:parsed-csv-structure-record?`,
		`csv-doc($source as xs:string?, ${OPTIONS}) as fn:parsed-csv-structure-record?`,
		`csv-to-xml($value as xs:string?, ${OPTIONS}) as document-node(fn:csv)?`,
		`parse-html($value as ${BYTES_OR_TEXT}, ${OPTIONS}) as document-node(*:html)?`,
		`html-doc($source as xs:string?, ${OPTIONS}) as document-node(*:html)?`,
		`json-to-xml($value as xs:string?, $options as map(*) := map {}) as document-node(fn:*)?`,
		'random-number-generator($seed as xs:anyAtomicType? := ()) as fn:random-number-generator-record',
		...['sin', 'cos', 'tan'].map((name) => `math:${name}($radians as xs:double?) as xs:double?`),
	].map(redeclare),
	...['format-date', 'format-time', 'format-dateTime'].map(withAllArities),
	define(
		'element-to-map-plan($input as (document-node() | element())*) as map(xs:string, (fn:element-conversion-plan-record | fn:attribute-conversion-plan-record))',
		{
			run: (input, context) => callOlder('element-to-map-plan', input, context),
		},
	),
];
