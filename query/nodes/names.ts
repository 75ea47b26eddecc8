// The names and the text that constructed nodes may have (XQuery, 3.9.3).

import { parseQName } from '../../functions/values/names.js';
import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { asAtomic, atomize, wrongType } from '../../src/model/conversion.js';
import { type Item, stringValue, typeOf } from '../../src/model/items.js';
import {
	isNCName,
	isReserved,
	lexicalName,
	type Name,
	type PrefixResolver,
	parseEQName,
	withoutDefaultNamespace,
	XML_NAMESPACE,
} from '../../src/model/names.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, PROCESSING_INSTRUCTION_NODE } from '../../src/model/tree.js';

function asNameText(items: readonly Item[], expected: string): string {
	const atomic = asAtomic(items, 'The name of a node', expected);
	if (typeOf(atomic) === 'string' || typeOf(atomic) === 'untypedAtomic')
		return collapseWhitespace(stringValue(atomic));
	throw wrongType('The name of a node', expected, [atomic]);
}

/** A loop mostly computes one name again and again. */
let latest: Name | undefined;

function computeName(items: readonly Item[], resolvePrefix: PrefixResolver): Name {
	const atomics = atomize(items, 'The name of a node');
	const [first] = atomics;
	if (atomics.length === 1 && typeof first === 'object' && first.name !== undefined)
		return first.name;
	if (
		atomics.length === 1 &&
		first === latest?.localName &&
		latest.namespaceURI === (resolvePrefix('') ?? '')
	)
		return latest;
	const text = asNameText(atomics, 'a QName or a string');
	const qualified = text.startsWith('Q{') ? parseEQName(text, resolvePrefix) : undefined;
	const name = qualified ?? parseQName(text, resolvePrefix, ['XQDY0074', 'XQDY0074']);
	if (text === name.localName) latest = name;
	return name;
}

/** The target of a processing instruction, or the prefix of a namespace node, which may be empty. */
function computeNCName(items: readonly Item[], isPrefix: boolean): string {
	const text =
		isPrefix && atomize(items, 'The prefix').length === 0 ? '' : asNameText(items, 'a string');
	if (isNCName(text) || (isPrefix && text === '')) return text;
	throw new XPathError(
		isPrefix ? 'XQDY0074' : 'XQDY0041',
		`${quote(text)} is not a name without a colon.`,
	);
}

function reserved(name: Name, code: string): XPathError {
	return new XPathError(code, `XML reserves the name ${lexicalName(name)} or its namespace.`);
}

function checkElementName(name: Name): Name {
	if (isReserved(name.prefix, name.namespaceURI)) throw reserved(name, 'XQDY0096');
	return name;
}

/** An attribute in a namespace needs a prefix. */
function checkAttributeName(given: Name): Name {
	const { namespaceURI, localName } = given;
	const invented = namespaceURI === XML_NAMESPACE ? 'xml' : namespaceURI && 'ns1';
	const name = { prefix: given.prefix || invented, localName, namespaceURI };
	if (isReserved(name.prefix, namespaceURI) || lexicalName(name) === 'xmlns')
		throw reserved(given, 'XQDY0044');
	return name;
}

export function checkName(kind: number, name: Name): Name {
	if (kind === ELEMENT_NODE) return checkElementName(name);
	if (kind === ATTRIBUTE_NODE) return checkAttributeName(name);
	if (kind === PROCESSING_INSTRUCTION_NODE && name.localName.toLowerCase() === 'xml') {
		throw new XPathError('XQDY0064', 'An instruction cannot be named xml.');
	}
	return name;
}

/** The name that an expression gives a node of a kind. */
export function nodeName(
	kind: number,
	items: readonly Item[],
	resolvePrefix: PrefixResolver,
): Name {
	if (kind === ELEMENT_NODE) return checkName(kind, computeName(items, resolvePrefix));
	if (kind === ATTRIBUTE_NODE)
		return checkName(kind, computeName(items, withoutDefaultNamespace(resolvePrefix)));
	const localName = computeNCName(items, kind !== PROCESSING_INSTRUCTION_NODE);
	return checkName(kind, { prefix: '', localName, namespaceURI: '' });
}

export function checkComment(text: string): string {
	if (!/--|-$/.test(text)) return text;
	throw new XPathError('XQDY0072', `A comment cannot contain "--" or end in "-": ${quote(text)}.`);
}

export function checkInstruction(text: string): string {
	if (!text.includes('?>')) return text;
	throw new XPathError('XQDY0026', `An instruction cannot contain "?>": ${quote(text)}.`);
}

/** xml:id, 4. */
export function attributeValue({ prefix, localName }: Name, value: string): string {
	return localName === 'id' && prefix === 'xml' ? collapseWhitespace(value) : value;
}
