// The functions on sequences that need not read, or need not copy, all of them (Functions and
// Operators, 14.1 and 14.3).

import { fnIndexOf } from '../../functions/standard/order/functions.js';
import { stretchOf } from '../../functions/standard/strings.js';
import { XPathError } from '../../src/errors.js';
import { integer, toValue } from '../../src/model/items.js';
import { listOf, sizeOf, sliceOf } from '../../src/model/sequences.js';
import { join } from '../optimizations/growing-sequences.js';
import { indexedIndexOf } from '../optimizations/searches.js';
import { constant, firstItems, type Plan, testOf } from '../plans/plan.js';
import { atomized } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { WrittenCall } from './define.js';
import { define, type LibraryFunction } from './define.js';

const END = Number.POSITIVE_INFINITY;

/** For a function that gives a part of its input, or all of it in another order. */
function rearranging({ plans, plain }: Pick<WrittenCall, 'plans' | 'plain'>): Plan {
	return { ...plain(plans), gives: plans[0].gives === 'nodes' ? 'nodes' : undefined };
}

function cardinality(
	name: string,
	occurrence: string,
	code: string,
	fits: (size: number) => boolean,
): LibraryFunction {
	return define(`${name}($input as item()*) as item()${occurrence}`, {
		compile: rearranging,
		run(input) {
			if (fits(sizeOf(input))) return input;
			throw new XPathError(code, `The argument of ${name} has ${sizeOf(input)} items.`);
		},
	});
}

function existence(name: string, isWanted: boolean): LibraryFunction {
	return define(`${name}($input as item()*) as xs:boolean`, {
		compile({ plans: [input] }) {
			const first = firstItems(input);
			return { evaluate: (frame) => (first(frame, 1) !== null) === isWanted };
		},
	});
}

function truth(name: string, isWanted: boolean): LibraryFunction {
	return define(`${name}($input as item()*) as xs:boolean`, {
		compile({ plans: [input], site }) {
			const test = testOf(input, site);
			return { evaluate: (frame) => test(frame) === isWanted };
		},
	});
}

export const SEQUENCE_FUNCTIONS: readonly LibraryFunction[] = [
	define('true() as xs:boolean', { compile: () => constant(true) }),
	define('false() as xs:boolean', { compile: () => constant(false) }),
	truth('boolean', true),
	truth('not', false),
	existence('exists', true),
	existence('empty', false),
	define('count($input as item()*) as xs:integer', {
		compile: ({ plans: [{ evaluate }] }) => ({
			evaluate: (frame) => integer(sizeOf(evaluate(frame))),
		}),
	}),
	define('data($input as item()* := .) as xs:anyAtomicType*', {
		aggregates: true,
		run: (input) => atomized(input, 'The argument of data'),
	}),
	define('head($input as item()*) as item()?', {
		compile({ plans: [input] }) {
			const first = firstItems(input);
			return { evaluate: (frame) => sliceOf(first(frame, 1), 0, 1), gives: input.gives };
		},
	}),
	define(
		'subsequence($input as item()*, $start as xs:double, $length as xs:double := ()) as item()*',
		{
			compile({ plans: [input], args, site }) {
				const first = firstItems(input);
				const [, start, length] = args();
				const evaluate = site.guard((frame: Frame) => {
					const [from, to] = stretchOf(start(frame), length(frame));
					return sliceOf(
						to === END || to === 0 ? input.evaluate(frame) : first(frame, to),
						from,
						to,
					);
				});
				return { evaluate, gives: input.gives === 'nodes' ? 'nodes' : undefined };
			},
		},
	),
	define('tail($input as item()*) as item()*', {
		compile: rearranging,
		run: (input) => sliceOf(input, 1, END),
	}),
	define('unordered($input as item()*) as item()*', {
		compile: rearranging,
		run: (input) => input,
	}),
	define('reverse($input as item()*) as item()*', {
		aggregates: true,
		compile: rearranging,
		run: (input) => toValue(listOf(input).toReversed()),
	}),
	define('remove($input as item()*, $position as xs:integer) as item()*', {
		compile: rearranging,
		run: (input, position) =>
			position < 1 ? input : join([sliceOf(input, 0, position - 1), sliceOf(input, position, END)]),
	}),
	define(
		'insert-before($input as item()*, $position as xs:integer, $insert as item()*) as item()*',
		{
			run(input, position, inserted) {
				const index = Math.max(position - 1, 0);
				return join([sliceOf(input, 0, index), inserted, sliceOf(input, index, END)]);
			},
		},
	),
	cardinality('zero-or-one', '?', 'FORG0003', (size) => size <= 1),
	cardinality('one-or-more', '+', 'FORG0004', (size) => size >= 1),
	cardinality('exactly-one', '', 'FORG0005', (size) => size === 1),
	define(fnIndexOf.text, {
		...fnIndexOf.body,
		compile: ({ plans, scope, plain }) => indexedIndexOf(plans, scope, plain),
	}),
];
