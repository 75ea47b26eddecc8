// xs:QName as an item.

import { quote, XPathError } from '../../src/errors.js';
import { TypedAtomic } from '../../src/model/items.js';
import {
	isNCName,
	lexicalName,
	type Name,
	type PrefixResolver,
	parseEQName,
} from '../../src/model/names.js';

export function qname(name: Name): TypedAtomic {
	return new TypedAtomic('QName', lexicalName(name), undefined, name);
}

export function isLexicalName(text: string): boolean {
	const parts = text.split(':');
	return parts.length <= 2 && parts.every(isNCName);
}

/** Reads `local` or `prefix:local`. The codes are those for bad syntax and for an unbound prefix. */
export function parseQName(
	text: string,
	resolvePrefix: PrefixResolver,
	[syntaxCode, prefixCode]: readonly [string, string],
): Name {
	if (!isLexicalName(text)) throw new XPathError(syntaxCode, `${quote(text)} is not a valid name.`);
	const name = parseEQName(text, resolvePrefix);
	if (name === undefined)
		throw new XPathError(prefixCode, `The prefix of ${quote(text)} is not declared.`);
	return name;
}
