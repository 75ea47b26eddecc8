import { literal, type XQueryX } from '../../engine/xqueryx.js';
import { qname } from '../../functions/standard/nodes.js';
import { joinAtomized } from '../../functions/standard/strings.js';
import { TypedAtomic } from '../../src/model/items.js';
import { EXACT_DIGITS, plainNotation, toDigits } from '../../src/model/numbers.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';

/** A number that may have more digits than the engine's literal would keep. */
export function isLongNumber(expression: Expression): expression is Expressions['literal'] {
	if (expression.kind !== 'literal') return false;
	return (
		(expression.type === 'integer' || expression.type === 'decimal') &&
		expression.text.length > EXACT_DIGITS
	);
}

export function lowerLiteral(expression: Expressions['literal'], scope: Scope): XQueryX {
	const { type, text } = expression;
	if (!isLongNumber(expression)) return literal(type, text);
	const number = new TypedAtomic(type, plainNotation(toDigits(text)));
	return scope.compute(() => number, []);
}

export function lowerNameLiteral({ name }: Expressions['name literal'], scope: Scope): XQueryX {
	const value = qname(scope.resolve(name));
	return scope.compute(() => value, []);
}

export function lowerTemplate({ parts }: Expressions['template'], scope: Scope): XQueryX {
	const operands = parts.map((part) =>
		typeof part === 'string' ? literal('string', part) : scope.lower(part),
	);
	return scope.compute(
		(values) => values.map((items) => joinAtomized(items, ' ')).join(''),
		operands,
	);
}
