// XQuery, A.4, from `or` down to the simple map.

import { forEach } from './flwor.js';
import { parseArguments } from './functions.js';
import { parsePath } from './paths.js';
import { parsePrimary } from './primaries.js';
import type { Scanner } from './scanner.js';
import type { Expression, QName } from './tree.js';
import { parseCastTarget, parseSequenceType } from './types.js';
import { parseTransformWith } from './updates.js';

const COMPARISONS =
	'= != < <= > >= eq ne lt le gt ge is << >> is-not precedes follows precedes-or-is follows-or-is';
/** From the loosest to the tightest. */
const LEVELS = [
	'or',
	'and',
	COMPARISONS,
	'otherwise',
	'||',
	'to',
	'+ -',
	'* div idiv mod × ÷',
	'union |',
	'intersect except',
];
const PRECEDENCES = new Map(
	LEVELS.flatMap((level, index) => level.split(' ').map((one) => [one, index] as const)),
);
const UNCHAINED = [LEVELS.indexOf(COMPARISONS), LEVELS.indexOf('to')];
const DRAFT_OPERATORS = new Set(
	'is-not precedes follows precedes-or-is follows-or-is otherwise × ÷'.split(' '),
);
const SYMBOL = /!=|<[=<]?|>[=>]?|\|\|?|[=+*×÷-]/y;

function parsePragmas(scanner: Scanner): Expression {
	const at = scanner.here();
	const names: QName[] = [];
	while (scanner.take('(#')) {
		scanner.match(/[ \t\n]+/y);
		if (scanner.text[scanner.position] === '(') throw scanner.unexpected('a name');
		names.push(scanner.name());
		if (!scanner.match(/#\)|[ \t\n][\s\S]*?#\)/y))
			throw scanner.unexpected('a space, the content and "#)"');
	}
	return {
		kind: 'pragma',
		names,
		body: scanner.take('{', '}') ? undefined : scanner.enclosed(),
		at,
	};
}

function parseUnary(scanner: Scanner): Expression {
	const at = scanner.here();
	const operator = scanner.takeOneOf('-', '+');
	if (operator !== undefined)
		return { kind: 'unary', operator, operand: scanner.nested(parseUnary), at };
	// In 4.0, (#name) is a name literal, and a pragma has a space.
	if (scanner.lookAhead(() => scanner.match(scanner.isDraft ? /\(#\s/y : /\(#/y)))
		return parsePragmas(scanner);
	if (
		scanner.peekName() === 'validate' &&
		['{', 'lax', 'strict', 'type'].some((next) => scanner.sees('validate', next))
	) {
		throw scanner.error('validate is not supported, since there are no schemas', at, 'XQST0075');
	}
	let left = parsePath(scanner);
	while (!scanner.sees('!=') && scanner.take('!')) {
		left = { kind: 'binary', operator: '!', left, right: parsePath(scanner), at };
	}
	return left;
}

function parseArrowCall(scanner: Scanner, operand: Expression): Expression {
	const at = scanner.here();
	if (scanner.peekName() !== undefined && !scanner.isDraft) {
		return { kind: 'call', name: scanner.name(), args: parseArguments(scanner, operand), at };
	}
	if (!scanner.isDraft && !scanner.sees('$') && !scanner.sees('('))
		throw scanner.unexpected('a function');
	const callee = parsePrimary(scanner);
	if (callee.kind !== 'call')
		return { kind: 'dynamic call', callee, args: parseArguments(scanner, operand), at };
	return { ...callee, args: { ...callee.args, positional: [operand, ...callee.args.positional] } };
}

/** `$a =!> f()` is `for $item in $a return f($item)`. */
function parseMappingArrow(scanner: Scanner, source: Expression, at: number): Expression {
	scanner.requireDraft('operator "=!>"', at);
	const name = { prefix: '', localName: '=!>', at };
	return forEach(name, undefined, source, parseArrowCall(scanner, { kind: 'variable', name, at }));
}

function parseArrows(scanner: Scanner): Expression {
	let operand = parseUnary(scanner);
	for (;;) {
		const at = scanner.here();
		if (scanner.take('=>')) operand = parseArrowCall(scanner, operand);
		else if (scanner.take('=!>')) operand = parseMappingArrow(scanner, operand, at);
		else return operand;
	}
}

function parseTypeOperators(scanner: Scanner): Expression {
	let operand = parseArrows(scanner);
	const at = scanner.here();
	while (scanner.take('->')) {
		scanner.requireDraft('operator "->"', at);
		operand = { kind: 'binary', operator: '->', left: operand, right: parseArrows(scanner), at };
	}
	if (scanner.peekName() === undefined) return operand;
	if (scanner.take('transform', 'with')) operand = parseTransformWith(scanner, operand, at);
	if (scanner.sees('contains', 'text')) {
		throw scanner.error(
			'"contains text" is the Full Text extension of other products; use contains, contains-token or matches',
		);
	}
	if (scanner.sees('update', '{'))
		throw scanner.error('"update" is BaseX\'s; use "transform with"');
	for (const word of ['cast', 'castable']) {
		if (!scanner.take(word, 'as')) continue;
		operand = {
			kind: 'cast',
			operand,
			type: parseCastTarget(scanner),
			isTest: word === 'castable',
			at,
		};
	}
	if (scanner.take('treat', 'as'))
		operand = { kind: 'treat as', operand, type: parseSequenceType(scanner), at };
	if (scanner.take('instance', 'of'))
		operand = { kind: 'instance of', operand, type: parseSequenceType(scanner), at };
	return operand;
}

export function parseOperators(scanner: Scanner, loosest = 0): Expression {
	let left = parseTypeOperators(scanner);
	for (let tightest = LEVELS.length; ; ) {
		const at = scanner.here();
		const operator =
			scanner.peekName() ?? scanner.lookAhead(() => scanner.match(SYMBOL)?.[0]) ?? '';
		const precedence = PRECEDENCES.get(operator) ?? -1;
		if (precedence < loosest || precedence > tightest) return left;
		if (DRAFT_OPERATORS.has(operator)) scanner.requireDraft(`operator "${operator}"`, at);
		scanner.position += operator.length;
		left = { kind: 'binary', operator, left, right: parseOperators(scanner, precedence + 1), at };
		tightest = UNCHAINED.includes(precedence) ? precedence - 1 : precedence;
	}
}
