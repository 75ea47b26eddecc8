// Functions and Operators, 10.

import { isLexicalName, qname } from '../../functions/values/names.js';
import { quote, XPathError } from '../../src/errors.js';
import { type Atomic, TypedAtomic } from '../../src/model/items.js';
import type { Name } from '../../src/model/names.js';
import { casting } from '../compiler/casts.js';
import { define, type LibraryFunction } from './define.js';

function makeName(namespaceURI = '', text: string): Atomic {
	if (!isLexicalName(text)) throw new XPathError('FOCA0002', `${quote(text)} is not a valid name.`);
	const [localName, prefix = ''] = text.split(':').reverse();
	if (prefix === '' || namespaceURI !== '') return qname({ prefix, localName, namespaceURI });
	throw new XPathError('FOCA0002', `${quote(text)} has a prefix, and so needs a namespace.`);
}

function ncname(text: string): Atomic | null {
	return text === '' ? null : new TypedAtomic('string', text, undefined, undefined, 'NCName');
}

function part(name: string, returns: string, read: (name: Name) => Atomic | null): LibraryFunction {
	return define(`${name}-from-QName($value as xs:QName?) as xs:${returns}?`, {
		run: (atomic) => atomic && read((atomic as TypedAtomic).name as Name),
	});
}

export const NAME_FUNCTIONS: readonly LibraryFunction[] = [
	define('xs:QName($value as xs:anyAtomicType?) as xs:QName?', {
		compile: ({ plans, scope, site }) => casting(plans[0], 'QName', true, scope, site),
	}),
	define('QName($uri as xs:string?, $qname as xs:string) as xs:QName', { run: makeName }),
	part('prefix', 'NCName', ({ prefix }) => ncname(prefix)),
	part('local-name', 'NCName', ({ localName }) => ncname(localName)),
	part('namespace-uri', 'anyURI', ({ namespaceURI }) => new TypedAtomic('anyURI', namespaceURI)),
];
