import { element, elementOf, type XQueryX } from '../../engine/xqueryx.js';
import { wrongType } from '../../src/model/conversion.js';
import { TypedAtomic } from '../../src/model/items.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { COMPARISONS, lowerComparison } from './comparisons.js';
import { fnConcat } from './library.js';
import { isLongNumber } from './literals.js';
import type { Scope } from './scope.js';
import { binary, builtIn, CONTEXT_ITEM, choice, sharing, simpleMap } from './target.js';

const ENGINE_OPERATORS: Readonly<Record<string, string>> = {
	or: 'orOp',
	and: 'andOp',
	is: 'isOp',
	'<<': 'nodeBeforeOp',
	precedes: 'nodeBeforeOp',
	'>>': 'nodeAfterOp',
	follows: 'nodeAfterOp',
	'+': 'addOp',
	'-': 'subtractOp',
	'*': 'multiplyOp',
	'×': 'multiplyOp',
	div: 'divOp',
	'÷': 'divOp',
	idiv: 'idivOp',
	mod: 'modOp',
	union: 'unionOp',
	'|': 'unionOp',
	intersect: 'intersectOp',
	except: 'exceptOp',
};

/** The engine compiles each operand of a sequence twice, and so nested ones exponentially often. */
const MAX_SEQUENCE_DEPTH = 4;

export function lowerContextItem(_: Expression, scope: Scope): XQueryX {
	scope.focus.isUsed = true;
	return CONTEXT_ITEM;
}

/** Evaluates `body` with `value` as its context value, which in the engine is always one item. */
export function withContextValue(value: XQueryX, body: Expression, scope: Scope): XQueryX {
	const single = scope.compute(
		([items]) => {
			if (items.length === 1) return items;
			throw wrongType('As sequences are not supported there, the context value', 'one item', items);
		},
		[value],
	);
	return simpleMap(single, scope.refocused().lower(body));
}

function lowerConcatenation(expression: Expression, scope: Scope): XQueryX {
	const operands: Expression[] = [];
	let rest = expression;
	for (; rest.kind === 'binary' && rest.operator === '||'; rest = rest.left)
		operands.push(rest.right);
	const lowered = [...operands, rest].reverse().map((operand) => scope.lower(operand));
	return scope.operation(
		(run, sequences) => run.call(fnConcat, scope.statics, sequences),
		...lowered,
	);
}

/** Where the engine divides a decimal by zero, it gives a decimal that is INF or NaN. */
function checkedDivision(
	division: XQueryX,
	{ right, at }: Expressions['binary'],
	scope: Scope,
): XQueryX {
	if (right.kind === 'literal' && Number(right.text) !== 0) return division;
	return scope.compute(
		([items]) => {
			const [result] = items;
			const isDecimal =
				result instanceof TypedAtomic && (result.type === 'decimal' || result.type === 'integer');
			if (isDecimal && !/\d/.test(result.text))
				throw scope.error('FOAR0001', 'this is a division by zero', at);
			return items;
		},
		[division],
	);
}

export function lowerBinary(expression: Expressions['binary'], scope: Scope): XQueryX {
	const { operator } = expression;
	if (operator === '||') return lowerConcatenation(expression, scope);
	const left = scope.lower(expression.left);
	if (operator === '!') return simpleMap(left, scope.refocused().lower(expression.right));
	if (operator === '->') return withContextValue(left, expression.right, scope);
	const right = scope.lower(expression.right);
	const comparison = COMPARISONS.get(operator);
	if (comparison !== undefined) return lowerComparison(comparison, left, right, scope);
	switch (operator) {
		case 'div':
		case '÷':
		case 'mod':
			return checkedDivision(binary(ENGINE_OPERATORS[operator], left, right), expression, scope);
		case 'to':
			return element('rangeSequenceExpr', element('startExpr', left), element('endExpr', right));
		case 'otherwise':
			return sharing(scope, left, (value) => choice(builtIn('exists', value), value, right));
		case 'is-not':
			return simpleMap(binary('isOp', left, right), builtIn('not', CONTEXT_ITEM));
		default:
			return binary(ENGINE_OPERATORS[operator], left, right);
	}
}

export function lowerUnary({ operator, operand }: Expressions['unary'], scope: Scope): XQueryX {
	// The engine's negation would lose the digits.
	if (isLongNumber(operand)) return scope.lower({ ...operand, text: operator + operand.text });
	return element(
		operator === '-' ? 'unaryMinusOp' : 'unaryPlusOp',
		element('operand', scope.lower(operand)),
	);
}

export function lowerSequence({ items }: Expressions['sequence'], scope: Scope): XQueryX {
	const inner = items.length > 1 ? scope.with({ sequenceDepth: scope.sequenceDepth + 1 }) : scope;
	const operands = items.map((item) => inner.lower(item));
	if (items.length < 2 || inner.sequenceDepth <= MAX_SEQUENCE_DEPTH)
		return elementOf('sequenceExpr', operands);
	return scope.operation((run, sequences) => run.concatenate(sequences), ...operands);
}
