// Literals, string constructors, and the string templates of 4.0.

import { FN_NAMESPACE } from '../../src/model/names.js';
import { NCNAME, type Scanner } from './scanner.js';
import type { Expression, Expressions } from './tree.js';

function numberPattern(digits: string): RegExp {
	return new RegExp(`(?:${digits}(\\.(?:${digits})?)?|(\\.)${digits})([eE][+-]?${digits})?`, 'y');
}

const NUMBER = numberPattern('\\d+');
const DRAFT_NUMBER = numberPattern('\\d(?:[\\d_]*\\d)?');
const RADIX_NUMBER = /0x[\dA-Fa-f](?:[\dA-Fa-f_]*[\dA-Fa-f])?|0b[01](?:[01_]*[01])?/y;

export function parseNumber(scanner: Scanner): Expressions['literal'] | undefined {
	const at = scanner.here();
	const inRadix = scanner.isDraft ? scanner.match(RADIX_NUMBER) : null;
	const match = inRadix ?? scanner.match(scanner.isDraft ? DRAFT_NUMBER : NUMBER);
	if (match === null) return undefined;
	NCNAME.lastIndex = scanner.position;
	if (NCNAME.test(scanner.text)) throw scanner.unexpected('a space after the number');

	const [written, fraction, point = fraction, exponent] = match;
	const text = written.replaceAll('_', '');
	const type = exponent ? 'double' : point ? 'decimal' : 'integer';
	return { kind: 'literal', type, text: inRadix ? String(BigInt(text)) : text, at };
}

export function stringLiteral(text: string, at: number): Expressions['literal'] {
	return { kind: 'literal', type: 'string', text, at };
}

export function parseLiteral(scanner: Scanner): Expressions['literal'] | undefined {
	const at = scanner.here();
	return scanner.seesString() ? stringLiteral(scanner.string(), at) : parseNumber(scanner);
}

/** A call of a function in the fn namespace, for what is short for one. */
export function standardCall(
	localName: string,
	at: number,
	...positional: Expression[]
): Expression {
	return {
		kind: 'call',
		name: { prefix: 'fn', localName, uri: FN_NAMESPACE, at },
		args: { positional, keywords: [] },
		at,
	};
}

export function parseConstant(scanner: Scanner): Expression {
	const at = scanner.here();
	const feature = 'such constant here';
	for (const word of ['true', 'false'])
		if (scanner.takeDraft(feature, word, '(', ')')) return standardCall(word, at);
	if (scanner.takeDraft(feature, '#')) return { kind: 'name literal', name: scanner.name(), at };
	const isNegative = scanner.takeDraft(feature, '-');
	const operand = isNegative ? parseNumber(scanner) : parseLiteral(scanner);
	if (operand === undefined) throw scanner.unexpected('a literal');
	return isNegative ? { kind: 'unary', operator: '-', operand, at } : operand;
}

function parseStringConstructor(scanner: Scanner, at: number): Expression {
	const parts: (string | Expression)[] = [];
	for (;;) {
		const match = scanner.match(/([\s\S]*?)(`\{|\]``)/y);
		if (match === null) throw scanner.error('the string constructor is not closed', at);
		parts.push(match[1]);
		if (match[2] === ']``') return { kind: 'template', parts, at };
		parts.push(scanner.expressionUntil('}`'));
	}
}

export function parseTemplate(scanner: Scanner): Expression {
	const at = scanner.here();
	if (scanner.takeRaw('``[')) return parseStringConstructor(scanner, at);
	scanner.requireDraft('string templates', at);
	scanner.position++;
	const parts: (string | Expression)[] = [];
	for (;;) {
		const [text] = scanner.match(/[^`{}]+|``|\{\{|\}\}/y) ?? [];
		if (text !== undefined) parts.push('`{}'.includes(text[0]) ? text[0] : text);
		else if (scanner.takeRaw('{')) parts.push(scanner.expressionUntil('}'));
		else if (scanner.takeRaw('`')) return { kind: 'template', parts, at };
		else throw scanner.unexpected('the "`" that ends the template');
	}
}
