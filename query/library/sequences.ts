// The functions on sequences that need not read, or need not copy, all of them (Functions and
// Operators, 14.1 and 14.3).

import { DOUBLE, INTEGER } from '../../functions/standard/parameters.js';
import { stretchOf } from '../../functions/standard/strings.js';
import { XPathError } from '../../src/errors.js';
import { integer, toValue } from '../../src/model/items.js';
import { listOf, plainValue, type Sequence, sizeOf, sliceOf } from '../../src/model/sequences.js';
import { compileContextItem } from '../compiler/focus.js';
import { join } from '../optimizations/growing-sequences.js';
import { constant, firstItems, type Plan, testOf } from '../plans/plan.js';
import { atomized } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import { builtIn, type LibraryFunction } from './callee.js';

const END = Number.POSITIVE_INFINITY;

/** `rule` gives a part of the input, or all of it in another order. */
function rearranging(
	signature: string,
	rule: (input: Sequence, ...more: Sequence[]) => Sequence,
	types?: string[],
): LibraryFunction {
	return builtIn(
		signature,
		([input, second, third], _, site) => ({
			evaluate: site.guard((frame) =>
				rule(input.evaluate(frame), second?.evaluate(frame), third?.evaluate(frame)),
			),
			gives: input.gives === 'nodes' && third === undefined ? 'nodes' : undefined,
		}),
		types,
	);
}

function cardinality(
	name: string,
	occurrence: string,
	code: string,
	fits: (size: number) => boolean,
): LibraryFunction {
	return rearranging(`${name}(input) as item()${occurrence}`, (input) => {
		if (fits(sizeOf(input))) return input;
		throw new XPathError(code, `The argument of ${name} has ${sizeOf(input)} items.`);
	});
}

function existence(name: string, isWanted: boolean): LibraryFunction {
	return builtIn(`${name}(input) as boolean`, ([input]) => {
		const first = firstItems(input);
		return { evaluate: (frame) => (first(frame, 1) !== null) === isWanted, gives: 'boolean' };
	});
}

function truth(name: string, isWanted: boolean): LibraryFunction {
	return builtIn(`${name}(input) as boolean`, ([input], _, site) => {
		const test = testOf(input, site);
		return { evaluate: (frame) => test(frame) === isWanted, gives: 'boolean' };
	});
}

const fnSubsequence = builtIn(
	'subsequence(input, start, length?) as item()*',
	([input, start, length], _, site): Plan => {
		const first = firstItems(input);
		const read = (plan: Plan, frame: Frame, what: string): number =>
			DOUBLE.convert(plainValue(plan.evaluate(frame)), what);
		const evaluate = site.guard((frame: Frame) => {
			const [from, to] = stretchOf(
				read(start, frame, 'The start'),
				length && read(length, frame, 'The length'),
			);
			return sliceOf(to === END || to === 0 ? input.evaluate(frame) : first(frame, to), from, to);
		});
		return { evaluate, gives: input.gives === 'nodes' ? 'nodes' : undefined };
	},
	['item()*', 'double', 'double'],
);

function indexOf(position: Sequence): number {
	return INTEGER.convert(plainValue(position), 'The position') - 1;
}

export const SEQUENCE_FUNCTIONS: readonly LibraryFunction[] = [
	builtIn('true() as boolean', () => ({ ...constant(true), gives: 'boolean' })),
	builtIn('false() as boolean', () => ({ ...constant(false), gives: 'boolean' })),
	truth('boolean', true),
	truth('not', false),
	existence('exists', true),
	existence('empty', false),
	builtIn('count(input) as integer', ([{ evaluate }]) => ({
		evaluate: (frame) => integer(sizeOf(evaluate(frame))),
	})),
	builtIn('data(input?) as anyAtomicType*', ([input], scope, site) => {
		const { evaluate } = input ?? compileContextItem(site, scope);
		return { evaluate: site.guard((frame) => atomized(evaluate(frame), 'The argument of data')) };
	}),
	builtIn('head(input) as item()?', ([input]) => {
		const first = firstItems(input);
		return { evaluate: (frame) => sliceOf(first(frame, 1), 0, 1), gives: input.gives };
	}),
	fnSubsequence,
	rearranging('tail(input) as item()*', (input) => sliceOf(input, 1, END)),
	rearranging('unordered(input) as item()*', (input) => input),
	rearranging('reverse(input) as item()*', (input) => toValue(listOf(input).toReversed())),
	rearranging(
		'remove(input, position) as item()*',
		(input, position) => {
			const index = indexOf(position);
			return index < 0 ? input : join([sliceOf(input, 0, index), sliceOf(input, index + 1, END)]);
		},
		['item()*', 'integer'],
	),
	rearranging(
		'insert-before(input, position, insert) as item()*',
		(input, position, inserted) => {
			const index = Math.max(indexOf(position), 0);
			return join([sliceOf(input, 0, index), inserted, sliceOf(input, index, END)]);
		},
		['item()*', 'integer'],
	),
	cardinality('zero-or-one', '?', 'FORG0003', (size) => size <= 1),
	cardinality('one-or-more', '+', 'FORG0004', (size) => size >= 1),
	cardinality('exactly-one', '', 'FORG0005', (size) => size === 1),
];
