// Functions and Operators, 10.

import type { XPathFunction } from '../../functions/context/call-context.js';
import { pure } from '../../functions/standard/define.js';
import { maybe, STRING, TEXT } from '../../functions/standard/parameters.js';
import { isLexicalName, qname } from '../../functions/values/names.js';
import { quote, XPathError } from '../../src/errors.js';
import { type Atomic, TypedAtomic } from '../../src/model/items.js';
import type { Name } from '../../src/model/names.js';
import { casting } from '../compiler/casts.js';
import { builtIn, fromDefinition, type LibraryFunction } from './callee.js';

function makeName(namespaceURI: string, text: string): Atomic {
	if (!isLexicalName(text)) throw new XPathError('FOCA0002', `${quote(text)} is not a valid name.`);
	const [localName, prefix = ''] = text.split(':').reverse();
	if (prefix === '' || namespaceURI !== '') return qname({ prefix, localName, namespaceURI });
	throw new XPathError('FOCA0002', `${quote(text)} has a prefix, and so needs a namespace.`);
}

function ncname(text: string): Atomic | null {
	return text === '' ? null : new TypedAtomic('string', text, undefined, undefined, 'NCName');
}

function part(name: string, returns: string, read: (name: Name) => Atomic | null): XPathFunction {
	return pure(`${name}-from-QName(value) as ${returns}?`, [maybe('QName')], (atomic) =>
		atomic === undefined ? null : read((atomic as TypedAtomic).name as Name),
	);
}

export const NAME_FUNCTIONS: readonly LibraryFunction[] = [
	builtIn(
		'xs:QName(value) as QName?',
		([value], scope, site) => casting(value, 'QName', true, scope, site),
		['anyAtomicType?'],
	),
	...[
		pure('QName(uri, qname) as QName', [TEXT, STRING], makeName),
		part('prefix', 'NCName', ({ prefix }) => ncname(prefix)),
		part('local-name', 'NCName', ({ localName }) => ncname(localName)),
		part('namespace-uri', 'anyURI', ({ namespaceURI }) => new TypedAtomic('anyURI', namespaceURI)),
	].map(fromDefinition),
];
