// fn:concat, and its operator.

import { castToString } from '../../functions/values/cast.js';
import { atomize } from '../../src/model/conversion.js';
import { listOf } from '../../src/model/sequences.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { singleAtomic } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { define } from './define.js';

export function concatenation(plans: readonly Plan[], { language }: Scope, site: Site): Plan {
	const what = 'An operand of a concatenation';
	const operands = plans.map(({ evaluate }) => evaluate);
	const evaluate = site.guard((frame: Frame) => {
		let text = '';
		for (let index = 0; index < operands.length; index++) {
			const value = operands[index](frame);
			text +=
				typeof value === 'string'
					? value
					: language.takesSequences
						? atomize(listOf(value), what).map(castToString).join('')
						: castToString(singleAtomic(value, what) ?? '');
		}
		return text;
	});
	return { evaluate, gives: 'no numbers' };
}

export const fnConcat = define(
	'concat($values as xs:anyAtomicType?, $more as xs:anyAtomicType?, ...) as xs:string',
	{
		compile: ({ plans, scope, site }) => concatenation(plans, scope, site),
	},
);
