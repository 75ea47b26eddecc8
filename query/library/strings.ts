// fn:concat, and its operator.

import { castToString } from '../../functions/values/cast.js';
import type { Plan } from '../plans/plan.js';
import { singleAtomic } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { define } from './define.js';

export function concatenation(plans: readonly Plan[], site: Site): Plan {
	const operands = plans.map(({ evaluate }) => evaluate);
	const evaluate = site.guard((frame: Frame) => {
		let text = '';
		for (let index = 0; index < operands.length; index++) {
			const value = operands[index](frame);
			text +=
				typeof value === 'string'
					? value
					: castToString(singleAtomic(value, 'An operand of a concatenation') ?? '');
		}
		return text;
	});
	return { evaluate, gives: 'no numbers' };
}

export const fnConcat = define(
	'concat($values as xs:anyAtomicType?, $more as xs:anyAtomicType?, ...) as xs:string',
	{
		compile: ({ plans, site }) => concatenation(plans, site),
	},
);
