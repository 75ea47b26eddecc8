// if, switch, typeswitch, some and every.

import { variable, type XQueryX } from '../../engine/xqueryx.js';
import { asCollation } from '../../functions/standard/order/collations.js';
import { areEqual } from '../../functions/standard/order/equality.js';
import { asOptionalAtomic } from '../../functions/standard/strings.js';
import type { Expressions, TypeswitchCase } from '../syntax/tree.js';
import type { Scope } from './scope.js';
import { binary, CONTEXT_ITEM, choice, quantified, sharing, simpleMap } from './target.js';
import { checked, typeTest } from './types.js';

export function lowerIf({ test, whenTrue, whenFalse }: Expressions['if'], scope: Scope): XQueryX {
	return choice(scope.lower(test), scope.lower(whenTrue), scope.lower(whenFalse));
}

export function lowerSwitch(
	{ operand, cases, otherwise }: Expressions['switch'],
	scope: Scope,
): XQueryX {
	const isCase = (operands: XQueryX[]): XQueryX =>
		scope.compute((args, context) => {
			const [left, right] = args.map((items) => asOptionalAtomic(items, 'An operand of switch'));
			return left === undefined || right === undefined
				? left === right
				: areEqual(left, right, asCollation(undefined, context));
		}, operands);
	return sharing(scope, scope.lower(operand), (value) =>
		cases.reduceRight((rest, { values, result }) => {
			const tests = values.map((one) => isCase([value, scope.lower(one)]));
			return choice(
				tests.reduce((left, right) => binary('orOp', left, right)),
				scope.lower(result),
				rest,
			);
		}, scope.lower(otherwise)),
	);
}

export function lowerTypeswitch(
	{ operand, cases, otherwise }: Expressions['typeswitch'],
	scope: Scope,
): XQueryX {
	return sharing(scope, scope.lower(operand), (value) => {
		const resultOf = ({ name, result }: TypeswitchCase): XQueryX =>
			(name ? scope.bind(scope.resolve(name), () => value) : scope).lower(result);
		return cases.reduceRight(
			(rest, one) => choice(typeTest(value, one.types, scope), resultOf(one), rest),
			resultOf(otherwise),
		);
	});
}

export function lowerQuantified(expression: Expressions['quantified'], scope: Scope): XQueryX {
	const items = scope.lower(expression.source);
	const source = expression.type
		? simpleMap(items, checked(CONTEXT_ITEM, expression, scope))
		: items;
	const name = scope.linker.freshName();
	const test = scope
		.bind(scope.resolve(expression.name), () => variable(name))
		.lower(expression.test);
	return quantified(expression.quantifier, name, source, test);
}
