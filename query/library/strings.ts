// concat, and the searches in strings, which under the usual collation are JavaScript's own.

import { CODEPOINT_COLLATION } from '../../functions/collation-key.js';
import { pure } from '../../functions/standard/define.js';
import { SEARCH_FUNCTIONS as WITH_COLLATION } from '../../functions/standard/order/substrings.js';
import { TEXT } from '../../functions/standard/parameters.js';
import { castToString } from '../../functions/values/cast.js';
import type { Item } from '../../src/model/items.js';
import type { Plan } from '../plans/plan.js';
import { singleAtomic } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { builtIn, fromDefinition, type LibraryFunction } from './callee.js';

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

const concat = builtIn('concat(values) as string', (args, _, site) => concatenation(args, site));

/** It takes any number of arguments from two on. */
export const fnConcat: LibraryFunction = {
	...concat,
	callee: {
		...concat.callee,
		signature: (arity) => ({ parameters: Array(arity).fill('anyAtomicType?'), returns: 'string' }),
	},
};

function search(
	name: string,
	returns: string,
	find: (text: string, sought: string) => Item,
): LibraryFunction {
	const plain = fromDefinition(pure(`${name}(value, substring) as ${returns}`, [TEXT, TEXT], find));
	const collated = fromDefinition(
		WITH_COLLATION.find(({ localName }) => localName === name) as never,
	);
	const compile: typeof plain.callee.compile = (args, scope, ...rest) => {
		const { defaultCollation = CODEPOINT_COLLATION } = scope.statics;
		return (defaultCollation === CODEPOINT_COLLATION ? plain : collated).callee.compile(
			args,
			scope,
			...rest,
		);
	};
	return { ...plain, callee: { ...plain.callee, compile } };
}

export const SEARCH_FUNCTIONS: readonly LibraryFunction[] = [
	search('contains', 'boolean', (text, sought) => text.includes(sought)),
	search('starts-with', 'boolean', (text, sought) => text.startsWith(sought)),
	search('ends-with', 'boolean', (text, sought) => text.endsWith(sought)),
	search('substring-before', 'string', (text, sought) =>
		text.slice(0, Math.max(text.indexOf(sought), 0)),
	),
	search('substring-after', 'string', (text, sought) => {
		const index = text.indexOf(sought);
		return index < 0 ? '' : text.slice(index + sought.length);
	}),
];
