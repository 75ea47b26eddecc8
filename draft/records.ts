// The record types of the draft, and the functions that make them.

import { Declaration, type Runner } from '../functions/declarations/define.js';
import { splitSignature } from '../functions/declarations/signature.js';
import { mapOf } from '../functions/standard/containers/map-builder.js';
import type { LibraryFunction } from '../query/library/define.js';
import type { MapItem, Value } from '../src/model/items.js';
import { lookUp } from '../src/model/lookup.js';
import { plainValue, type Sequence } from '../src/model/sequences.js';

const TEXT = 'xs:string?';
const FIELDS: Readonly<Record<string, string>> = {
	'attribute-conversion-plan': `type as ${TEXT}`,
	'compiled-regex': `pattern as xs:string, flags as xs:string, matches as function(*), tokenize as function(*),
		replace as function(*), analyze-string as function(*), matching-segments as function(*)`,
	dateTime: `year as xs:integer?, month as xs:integer?, day as xs:integer?, hours as xs:integer?,
		minutes as xs:integer?, seconds as xs:decimal?, timezone as xs:dayTimeDuration?`,
	division: 'quotient as xs:decimal, remainder as xs:decimal',
	'element-conversion-plan': `layout as xs:string, child as ${TEXT}, type as ${TEXT}`,
	'load-xquery-module':
		'variables as map(xs:QName, item()*), functions as map(xs:QName, map(xs:integer, function(*)))',
	location: `system-id as xs:anyURI?, public-id as ${TEXT}, line-number as xs:integer?, column-number as xs:integer?`,
	'matching-segment': 'substring as xs:string, position as xs:integer, groups as map(*)',
	'parsed-csv-structure': `columns as xs:string*, column-index as map(xs:string, xs:integer)?, rows as array(xs:string)*,
		get as function(xs:positiveInteger, (xs:positiveInteger | xs:string)) as xs:string`,
	'random-number-generator': `number as xs:double, next as function() as fn:random-number-generator-record,
		permute as function(item()*) as item()*`,
	'schema-type': `name as xs:QName?, is-simple as xs:boolean, base-type as function() as fn:schema-type-record?,
		primitive-type as (function() as fn:schema-type-record)?,
		variety as enum("atomic", "list", "union", "empty", "simple", "element-only", "mixed")?,
		members as (function() as fn:schema-type-record*)?, simple-content-type as (function() as fn:schema-type-record)?,
		matches as (function(xs:anyAtomicType) as xs:boolean)?, constructor as (function(xs:anyAtomicType?) as xs:anyAtomicType*)?`,
	'sort-key': `key as (function(item()) as xs:anyAtomicType*)?, collation as ${TEXT}, order as enum("ascending", "descending")?`,
	'array-sort-key': `key as (function(item()*) as xs:anyAtomicType*)?, collation as ${TEXT}, order as enum("ascending", "descending")?`,
	'uri-structure': `uri as ${TEXT}, scheme as ${TEXT}, absolute as xs:boolean?, hierarchical as xs:boolean?,
		authority as ${TEXT}, userinfo as ${TEXT}, host as ${TEXT}, port as xs:integer?, path as ${TEXT}, query as ${TEXT},
		fragment as ${TEXT}, path-segments as xs:string*, query-parameters as map(xs:string, xs:string*)?, filepath as ${TEXT}`,
	'validation-result': 'is-valid as xs:boolean, typed-node as node()?, error-details as map(*)*',
};

export const RECORDS: ReadonlyMap<string, string> = new Map(
	Object.entries(FIELDS).map(([name, fields]) => [`${name}-record`, `record(${fields})`]),
);

/** A map of those that are not undefined. A function whose result is a record type gives the rest as empty. */
export function entries(values: Readonly<Record<string, Value | undefined>>): MapItem {
	return mapOf(
		Object.entries(values).filter((entry): entry is [string, Value] => entry[1] !== undefined),
	);
}

/** Of a record, whose types have been checked. */
export function field<Type extends Value>(record: MapItem, name: string): Type | undefined {
	return (lookUp(record, name) ?? undefined) as Type | undefined;
}

export const RECORD_CONSTRUCTORS: readonly LibraryFunction[] = Array.from(
	RECORDS,
	([name, type]) => {
		const fields = splitSignature(type)[0].map((text) => /^(\S+) as (.*)$/s.exec(text) as string[]);
		const required =
			fields.findLastIndex(([, , own]) => own.startsWith('function') || !/[?*]$/.test(own)) + 1;
		// The types are checked when the result becomes the record.
		const parameters = fields.map(
			([, own], index) => `$${own} as item()*${index < required ? '' : ' := ()'}`,
		);
		const run: Runner = (...args) =>
			mapOf(fields.map(([, own], index) => [own, plainValue((args[index] ?? null) as Sequence)]));
		return new Declaration(`${name}(${parameters.join(', ')}) as fn:${name}`, { run });
	},
);
