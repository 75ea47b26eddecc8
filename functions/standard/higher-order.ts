import { XPathError } from '../../src/errors.js';
import {
	FunctionItem,
	type Item,
	itemsOf,
	membersOf,
	toValue,
	type Value,
} from '../../src/model/items.js';
import { asFunction } from '../../src/model/lookup.js';
import type { XPathFunction } from '../context/call-context.js';
import { asArray } from './arguments.js';
import { define } from './define.js';

/** The engine's folds nest one lazy call in the next, and so overflow the stack. */
function folds(
	prefix: string,
	input: string,
	toValues: (items: readonly Item[]) => readonly Value[],
): XPathFunction[] {
	return [
		define(`${prefix}:fold-left(${input}, init, action)`, ([items, zero = [], action = []]) => {
			const step = asFunction(action, 'The action', 2);
			return itemsOf(
				toValues(items).reduce((sum, value) => toValue(step(sum, value)), toValue(zero)),
			);
		}),
		define(`${prefix}:fold-right(${input}, init, action)`, ([items, zero = [], action = []]) => {
			const step = asFunction(action, 'The action', 2);
			return itemsOf(
				toValues(items).reduceRight((sum, value) => toValue(step(value, sum)), toValue(zero)),
			);
		}),
	];
}

export const HIGHER_ORDER_FUNCTIONS: readonly XPathFunction[] = [
	...folds('fn', 'input', (items) => items),
	...folds('array', 'array', (items) => membersOf(asArray(items, 'The input'))),
	define('for-each-pair(input1, input2, action)', ([left, right = [], action = []]) => {
		const combine = asFunction(action, 'The action', 2);
		return left.slice(0, right.length).flatMap((item, index) => combine(item, right[index]));
	}),
	define('apply(function, arguments)', ([callee, array = []]) => {
		const args = membersOf(asArray(array, 'The arguments'));
		const arity = callee[0] instanceof FunctionItem ? callee[0].arity : 1;
		const call = asFunction(callee, 'The function', arity);
		if (args.length === arity) return call(...args);
		throw new XPathError('FOAP0001', `The function takes ${arity} arguments, not ${args.length}.`);
	}),
];
