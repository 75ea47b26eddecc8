// The assertions of the QT3 format. An error passes only with the expected code.

import type { Element } from 'slimdom';
import { serializeResult } from '../query/serialize-result.js';
import { XPathError } from '../src/errors.js';
import { collapseWhitespace } from '../src/model/characters.js';
import { type Item, isAtomic, NodeItem, stringValue } from '../src/model/items.js';
import { toText } from '../src/output/destinations.js';
import type { CaseEnvironment, Evaluated } from './case-environment.js';
import { attribute, contentOf } from './catalog.js';
import { isSameXml } from './xml-comparison.js';

export type Outcome = { readonly value: Evaluated } | { readonly error: unknown };

export interface Check {
	readonly outcome: Outcome;
	readonly environment: CaseEnvironment;
	readonly url: URL;
}

/** Assertions that are evaluated as an expression over $result. */
const EXPRESSIONS: Readonly<Record<string, (expected: string) => string>> = {
	assert: (expected) => `boolean((${expected}\n))`,
	'assert-eq': (expected) =>
		`let $e := (${expected}) return count($result) eq 1
		and ($result eq $e or ($result ne $result and $e ne $e))`,
	'assert-deep-eq': (expected) => `deep-equal($result, (${expected}))`,
	'assert-permutation': (expected) =>
		`let $e := (${expected}) return count($e) eq count($result) and (every $i in $e satisfies
		count($e[deep-equal(., $i)]) eq count($result[deep-equal(., $i)]))`,
	'assert-type': (expected) => `$result instance of ${expected}`,
};

function hasCode(error: unknown, assertion: Element): boolean {
	const code = attribute(assertion, 'code').replace(/^Q\{.*\}/, '');
	return error instanceof XPathError && (code === '*' || error.code === code);
}

function isOnly(items: readonly Item[], expected: boolean): boolean {
	return items.length === 1 && items[0] === expected;
}

function textOf(item: Item): string {
	if (item instanceof NodeItem) return item.stringValue;
	if (isAtomic(item)) return stringValue(item);
	throw new Error('A map, array or function has no string value');
}

function matches(text: string, pattern: string, flags: string): boolean {
	if (flags.includes('q')) {
		return flags.includes('i')
			? text.toLowerCase().includes(pattern.toLowerCase())
			: text.includes(pattern);
	}
	const source = flags.includes('x') ? pattern.replace(/\s/g, '') : pattern;
	return new RegExp(source, flags.replace('x', '')).test(text);
}

function failsToSerialize(value: Evaluated, assertion: Element): boolean {
	try {
		serializeResult(value.items, value, toText);
		return false;
	} catch (error) {
		return hasCode(error, assertion);
	}
}

function holdsForValue(assertion: Element, value: Evaluated, check: Check): boolean {
	const { items } = value;
	const kind = assertion.localName;
	const expected = contentOf({ element: assertion, url: check.url }, 'xml');
	switch (kind) {
		case 'error':
			return false;
		case 'assert-true':
		case 'assert-false':
			return isOnly(items, kind === 'assert-true');
		case 'assert-empty':
			return items.length === 0;
		case 'assert-count':
			return items.length === Number(expected);
		case 'assert-string-value': {
			const actual = items.map(textOf).join(' ');
			const normalizes = ['true', '1'].includes(attribute(assertion, 'normalize-space'));
			return normalizes
				? collapseWhitespace(actual) === collapseWhitespace(expected)
				: actual === expected;
		}
		case 'assert-xml': {
			const actual = serializeResult(items, { ...value, parameters: {} }, toText);
			return isSameXml(
				actual,
				expected,
				['true', '1'].includes(attribute(assertion, 'ignore-prefixes')),
			);
		}
		case 'serialization-matches':
			return matches(
				serializeResult(value.items, value, toText),
				expected,
				attribute(assertion, 'flags'),
			);
		case 'assert-serialization':
			return serializeResult(value.items, value, toText) === expected;
		case 'assert-serialization-error':
			return failsToSerialize(value, assertion);
		default: {
			if (!Object.hasOwn(EXPRESSIONS, kind)) throw new Error(`Unknown assertion ${kind}`);
			const expression = EXPRESSIONS[kind](expected);
			return isOnly(check.environment.assert(expression, items), true);
		}
	}
}

function holdsForAny(alternatives: readonly Element[], check: Check): boolean {
	const errors: unknown[] = [];
	for (const alternative of alternatives) {
		try {
			if (holds(alternative, check)) return true;
		} catch (error) {
			errors.push(error);
		}
	}
	if (errors.length > 0) throw errors[0];
	return false;
}

/** Throws if the assertion cannot be decided, so that `not` never turns an error into a pass. */
export function holds(assertion: Element, check: Check): boolean {
	const { outcome } = check;
	switch (assertion.localName) {
		case 'all-of':
			return assertion.children.every((part) => holds(part, check));
		case 'any-of':
			return holdsForAny(assertion.children, check);
		case 'not':
			return !holds(assertion.children[0], check);
		default:
			if ('value' in outcome) return holdsForValue(assertion, outcome.value, check);
			if (!['error', 'assert-serialization-error'].includes(assertion.localName)) {
				throw outcome.error;
			}
			return hasCode(outcome.error, assertion);
	}
}
