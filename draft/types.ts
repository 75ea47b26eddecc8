// What a query can learn of types. Without schemas, there are only the built-in ones.

import { Declaration } from '../functions/declarations/define.js';
import { mapOf } from '../functions/standard/containers/map-builder.js';
import { cast, castToList, LIST_TYPES } from '../functions/values/cast.js';
import { isAtomicType, ownType, parentOf, primitiveOf } from '../functions/values/hierarchy.js';
import { qname } from '../functions/values/names.js';
import { isOfType } from '../functions/values/promotion.js';
import { typeNameOf } from '../query/library/context.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import type { QueryNode } from '../query/nodes/node.js';
import { XPathError } from '../src/errors.js';
import { atomicOf } from '../src/model/conversion.js';
import {
	type Atomic,
	exactNumber,
	FunctionItem,
	type Item,
	type MapItem,
	type TypedAtomic,
	toValue,
	type Value,
} from '../src/model/items.js';
import { type Name, XS_NAMESPACE } from '../src/model/names.js';
import { concatenate, listOf, type Sequence } from '../src/model/sequences.js';
import { functionItem } from './function-items.js';
import { entries } from './records.js';

const SIMPLE_ROOTS: Readonly<Record<string, string | undefined>> = {
	anyAtomicType: 'anySimpleType',
	anySimpleType: 'anyType',
	numeric: 'anySimpleType',
	error: 'anySimpleType',
	untyped: 'anyType',
	anyType: undefined,
};

function baseOf(type: string): string | undefined {
	if (Object.hasOwn(SIMPLE_ROOTS, type)) return SIMPLE_ROOTS[type];
	return LIST_TYPES.has(type) ? 'anySimpleType' : parentOf(type);
}

function describe(type: string | undefined): MapItem | null {
	if (type === undefined) return null;
	const isComplex = type === 'anyType' || type === 'untyped';
	const members =
		{ numeric: ['double', 'float', 'decimal'], error: [] }[type] ??
		(LIST_TYPES.has(type) ? [LIST_TYPES.get(type)] : undefined);
	const isAtomicKind = isAtomicType(type) && members === undefined;
	const primitive =
		isAtomicKind && type !== 'anyAtomicType' && primitiveOf(type).replace('integer', 'decimal');
	const construct = (value: Value): Sequence => {
		const atomic = atomicOf(value, 'What is cast');
		return atomic === undefined
			? null
			: LIST_TYPES.has(type)
				? toValue(castToList(atomic, type))
				: cast(atomic, type);
	};
	const canConstruct = !isComplex && !/^(?:any\w+Type|NOTATION|QName)$/.test(type);
	return entries({
		name: qname({ prefix: 'xs', localName: type, namespaceURI: XS_NAMESPACE }),
		'is-simple': !isComplex,
		'base-type': functionItem(0, () => describe(baseOf(type))),
		'primitive-type': primitive ? functionItem(0, () => describe(primitive)) : undefined,
		variety: isComplex
			? 'mixed'
			: isAtomicKind
				? 'atomic'
				: members && (LIST_TYPES.has(type) ? 'list' : 'union'),
		members: members && functionItem(0, () => concatenate(members.map(describe))),
		matches: isAtomicType(type)
			? functionItem(1, (value) => isOfType(value as Atomic, type))
			: undefined,
		constructor: canConstruct ? functionItem(1, construct) : undefined,
	});
}

function typeText(items: readonly Item[]): string {
	const names = [
		...new Set(items.map((item) => (item instanceof FunctionItem ? 'fn(*)' : typeNameOf(item)))),
	];
	if (names.length === 0) return 'empty-sequence()';
	return (names.length > 1 ? `(${names.join('|')})` : names[0]) + (items.length > 1 ? '+' : '');
}

function refused(text: string, code: string, problem: string): LibraryFunction {
	const run = (): never => {
		throw new XPathError(code, problem);
	};
	return new Declaration(text, { isUnsupported: true, run });
}

function systemProperties(): MapItem {
	const lacking =
		'schema-aware accepts-typed-data supports-xinclude supports-dtd-validation supports-invisible-xml supports-dynamic-xslt'.split(
			' ',
		);
	const properties: [string, Value][] = [
		['xpath-version', exactNumber('4')],
		['xsd-version', exactNumber('1.1')],
		['product-name', 'fontoxpath-serialize'],
		...lacking.map((name): [string, Value] => [name, false]),
	];
	return mapOf(
		properties.map(([localName, value]) => [
			qname({ prefix: '', localName, namespaceURI: '' }),
			value,
		]),
	);
}

export const TYPE_FUNCTIONS: readonly LibraryFunction[] = [
	define('system-properties() as map(xs:QName, xs:anyAtomicType)', { run: systemProperties }),
	define('type-of($value as item()*) as xs:string', { run: (value) => typeText(listOf(value)) }),
	define('atomic-type-annotation($value as xs:anyAtomicType) as fn:schema-type-record', {
		run: (value) => describe(ownType(value)),
	}),
	define('node-type-annotation($node as (element() | attribute())) as fn:schema-type-record', {
		run: (node) => describe((node as QueryNode).isParent ? 'untyped' : 'untypedAtomic'),
	}),
	define('schema-type($name as xs:QName) as fn:schema-type-record?', {
		run(given) {
			const { namespaceURI, localName } = (given as TypedAtomic).name as Name;
			return namespaceURI === XS_NAMESPACE && (baseOf(localName) || localName === 'anyType')
				? describe(localName)
				: null;
		},
	}),
	refused(
		'xsd-validator($options as map(*)? := ()) as function((document-node(*) | element() | attribute())?) as fn:validation-result-record',
		'FODC0009',
		'fn:xsd-validator is not supported: there are no schemas.',
	),
	refused(
		'invisible-xml($grammar as (xs:string | element(ixml))? := (), $options as map(*)? := ()) as function(xs:string) as item()',
		'FOIX0003',
		'fn:invisible-xml is not supported: there is no Invisible XML processor.',
	),
];
