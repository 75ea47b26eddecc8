import { quote, XPathError } from '../../src/errors.js';
import { fromBase64, toHex } from '../../src/model/binary.js';
import { escapeHtmlUri } from '../../src/model/characters.js';
import {
	asAtomic,
	asOptionalString,
	asString,
	atomize,
	describeItem,
	wrongType,
} from '../../src/model/conversion.js';
import {
	type Atomic,
	type Item,
	integer,
	isAtomic,
	NodeItem,
	stringValue,
	TypedAtomic,
	typeOf,
} from '../../src/model/items.js';
import { stringValueOfNode } from '../../src/model/tree.js';
import type { XPathFunction } from '../context/definition.js';
import { cast, requireFocus } from './arguments.js';
import { define } from './define.js';

/**
 * The cast to xs:string. Decimals have all their digits. Doubles keep the engine's spelling, which
 * is JavaScript's, since queries rely on 1000000 not becoming 1.0E6.
 */
export function castToString(atomic: Atomic): string {
	if (typeof atomic !== 'number' || atomic === 0 || !Number.isFinite(atomic))
		return stringValue(atomic);
	return String(atomic).replace(/e\+?/, 'E');
}

export function joinAtomized(items: readonly Item[], separator: string): string {
	return atomize(items, 'The value').map(castToString).join(separator);
}

export function asOptionalAtomic(items: readonly Item[], what: string): Atomic | undefined {
	const atomics = atomize(items, what);
	return atomics.length === 0 ? undefined : asAtomic(atomics, what, 'at most one item');
}

function stringOf(items: readonly Item[]): string {
	const [item = ''] = items;
	if (items.length > 1) throw wrongType('The argument of string', 'at most one item', items);
	if (isAtomic(item)) return castToString(item);
	if (item instanceof NodeItem) return stringValueOfNode(item.node, item.tree);
	throw new XPathError('FOTY0014', `There is no string value of ${describeItem(item)}.`);
}

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

export const STRING_FUNCTIONS: readonly XPathFunction[] = [
	define('string(value?)', ([items], context) => [stringOf(items ?? [requireFocus(context)])]),
	define('string-join(values, separator?)', ([items, separator]) => [
		joinAtomized(items, separator ? asString(separator, 'The separator') : ''),
	]),
	define('xs:string(value)', ([items]) => {
		const atomic = asOptionalAtomic(items, 'The value');
		return atomic === undefined ? [] : [castToString(atomic)];
	}),
	// The engine drops the leading zero of each octet.
	define('xs:hexBinary(value)', ([items], context) => {
		const atomic = asOptionalAtomic(items, 'The value');
		if (atomic === undefined) return [];
		if (typeOf(atomic) !== 'base64Binary') return [cast(atomic, 'hexBinary', context)];
		return [new TypedAtomic('hexBinary', toHex(fromBase64(stringValue(atomic))))];
	}),
	// The engine gives the two halves of a surrogate pair.
	define('string-to-codepoints(value)', ([value]) =>
		Array.from(asOptionalString(value, 'The string') ?? '', (one) =>
			integer(one.codePointAt(0) as number),
		),
	),
	define('normalize-unicode(value, form?)', ([value, formArgument]) => {
		const text = asOptionalString(value, 'The string') ?? '';
		const form = formArgument ? asString(formArgument, 'The form').trim().toUpperCase() : 'NFC';
		if (form === '') return [text];
		if (NORMALIZATION_FORMS.includes(form)) return [text.normalize(form)];
		const known = NORMALIZATION_FORMS.join(', ');
		throw new XPathError('FOCH0003', `The forms are ${known}, and not ${quote(form)}.`);
	}),
	define('escape-html-uri(value)', ([value]) => [
		escapeHtmlUri(asOptionalString(value, 'The URI') ?? ''),
	]),
];
