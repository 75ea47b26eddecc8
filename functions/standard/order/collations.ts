// Functions and Operators, 5.3.

import { quote, XPathError } from '../../../src/errors.js';
import { compareCodePoints } from '../../../src/model/characters.js';
import { FN_NAMESPACE } from '../../../src/model/names.js';
import { CODEPOINT_COLLATION, FOLDINGS } from '../../collation-key.js';
import type { CallContext } from '../../context/call-context.js';
import type { Collation } from '../../values/comparison.js';
import { resolveReference } from '../uri-syntax.js';

const UCA = /^http:\/\/www\.w3\.org\/2013\/collation\/UCA(?:\?(.*))?$/;
const MAX_REMEMBERED = 100;

/** The parameters of 5.3.3, with the values that Intl.Collator can honour. */
const UCA_PARAMETERS = new Map<string, RegExp>(
	Object.entries({
		fallback: /^(?:yes|no)$/,
		lang: /^[A-Za-z]{2,8}(?:-[A-Za-z\d]{1,8})*$/,
		strength: /^(?:primary|secondary|tertiary|quaternary|identical|[1-5])$/,
		alternate: /^(?:non-ignorable|shifted|blanked)$/,
		maxVariable: /^punct$/,
		backwards: /^no$/,
		normalization: /^(?:yes|no)$/,
		caseLevel: /^(?:yes|no)$/,
		caseFirst: /^(?:upper|lower)$/,
		numeric: /^(?:yes|no)$/,
	}),
);
const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];

export function isKnownLanguage(tag: string): boolean {
	try {
		return Intl.Collator.supportedLocalesOf(tag).length > 0;
	} catch {
		return false;
	}
}

function ucaCollation(query: string): Collation | undefined {
	const given = query
		.split(';')
		.filter(Boolean)
		.map((pair) => pair.split('='));
	const usable = given.filter(
		([name, value]) =>
			UCA_PARAMETERS.get(name)?.test(value) && (name !== 'lang' || isKnownLanguage(value)),
	);
	const {
		fallback,
		lang,
		strength = '3',
		alternate,
		caseLevel,
		caseFirst,
		numeric,
	} = Object.fromEntries(usable);
	if (fallback === 'no' && usable.length < given.length) return undefined;

	const level = Number(strength) || STRENGTHS.indexOf(strength) + 1;
	const sensitivities = caseLevel === 'yes' ? (['case'] as const) : (['base', 'accent'] as const);
	const options: Intl.CollatorOptions = {
		sensitivity: sensitivities[level - 1] ?? 'variant',
		numeric: numeric === 'yes',
		caseFirst,
	};
	const ignorePunctuation = alternate === 'shifted' || alternate === 'blanked';
	const comparers = [new Intl.Collator(lang ?? 'en', { ...options, ignorePunctuation }).compare];
	if (level > 3 && alternate === 'shifted')
		comparers.push(new Intl.Collator(lang ?? 'en', options).compare);
	if (level > 4)
		comparers.push((a, b) => compareCodePoints(a.normalize('NFD'), b.normalize('NFD')));
	return {
		compare: (left, right) =>
			comparers.reduce((order, compare) => order || compare(left, right), 0),
		isNumeric: options.numeric,
	};
}

export const CASE_INSENSITIVE = `${FN_NAMESPACE}/collation/unicode-case-insensitive`;

/** Keeps the length of the text, as a `fold` must. */
function foldCase(text: string): string {
	return text.replace(/[A-Z\P{ASCII}]/gu, (one) =>
		one.toLowerCase().length === one.length ? one.toLowerCase().replace('ς', 'σ') : one,
	);
}

const collations = new Map<string, Collation>();

/** `uri` may be relative to `baseUri`. */
export function findCollation(uri: string, baseUri: string | undefined): Collation | undefined {
	const known = collations.get(uri);
	if (known !== undefined) return known;
	const absolute = resolveReference(uri, baseUri ?? '');
	const fold = absolute === CASE_INSENSITIVE ? foldCase : FOLDINGS.get(absolute);
	const uca = UCA.exec(absolute);
	const collation: Collation | undefined = fold
		? {
				fold,
				compare: (left, right) => (left === right ? 0 : compareCodePoints(fold(left), fold(right))),
			}
		: (uca ?? undefined) && ucaCollation(uca?.[1] ?? '');
	if (collations.size === MAX_REMEMBERED) collations.clear();
	if (collation !== undefined && absolute === uri) collations.set(uri, collation);
	return collation;
}

const ordering = new WeakMap<Collation, Collation>();

export function orderingAll(collation: Collation): Collation {
	if (!ordering.has(collation)) ordering.set(collation, { ...collation, ordersAll: true });
	return ordering.get(collation) as Collation;
}

export function unknownCollation(uri: string): string {
	const known = [...FOLDINGS.keys(), 'http://www.w3.org/2013/collation/UCA'].join(', ');
	return `the collation ${quote(uri)} is not supported; there are ${known}`;
}

export function defaultCollationUri({ statics }: CallContext): string {
	return statics.defaultCollation ?? CODEPOINT_COLLATION;
}

/** An argument that is left out gives the default collation. */
export function asCollation(given: string | undefined, context: CallContext): Collation {
	const uri = given ?? defaultCollationUri(context);
	const collation = collations.get(uri) ?? findCollation(uri, context.environment.baseUri);
	if (collation === undefined)
		throw new XPathError('FOCH0002', `Cannot compare: ${unknownCollation(uri)}.`);
	return context.statics.ordersAll ? orderingAll(collation) : collation;
}
