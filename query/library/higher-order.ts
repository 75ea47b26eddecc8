// Functions and Operators, 16, and their kind for arrays. What a fold gathers stays a view, so that
// adding to it copies nothing.

import type { Parameter } from '../../functions/context/call-context.js';
import { pure } from '../../functions/standard/define.js';
import { ARRAY, one } from '../../functions/standard/parameters.js';
import { qname } from '../../functions/values/names.js';
import { wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	FunctionItem,
	type Item,
	integer,
	itemsOf,
	membersOf,
	toValue,
	type Value,
} from '../../src/model/items.js';
import {
	append,
	itemAt,
	listOf,
	plainValue,
	type Sequence,
	sizeOf,
} from '../../src/model/sequences.js';
import { opener } from '../plans/plan.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import { chain } from '../runtime/cursors.js';
import { arityOf, asCallable, type Callable, callItem, isCallable } from '../runtime/routines.js';
import type { Frame } from '../runtime/run.js';
import { builtIn, fromDefinition, type LibraryFunction } from './callee.js';

type Call = (...args: Sequence[]) => Sequence;

/** The function is the last argument, and takes `arity` of its own. */
function taking(
	signature: string,
	arity: number,
	rule: (call: Call, ...args: Sequence[]) => Sequence,
): LibraryFunction {
	const what = `The function that is given to ${signature.split('(')[0]}`;
	const types = [...Array(signature.split(',').length - 1).fill('item()*'), 'function(*)'];
	return builtIn(
		signature,
		(args, _, site) => ({
			evaluate: site.guard((frame: Frame) => {
				const values = args.map(({ evaluate }) => evaluate(frame));
				const callee = asCallable(values.pop() as Sequence, arity, what);
				return rule((...operands) => callItem(callee, operands, site), ...values);
			}),
		}),
		types,
	);
}

const BOOLEAN = one('boolean');

function asVerdict(value: Sequence): boolean {
	return typeof value === 'boolean'
		? value
		: BOOLEAN.convert(plainValue(value), 'The result of the predicate') === true;
}

function forEach(call: Call, input: Sequence): Sequence {
	const results: Item[] = [];
	for (let index = 0, size = sizeOf(input); index < size; index++)
		append(results, call(itemAt(input, index)));
	return toValue(results);
}

/** A function that maps each item can also be read item by item. */
function mapping(signature: string, step: (call: Call, item: Item) => Sequence): LibraryFunction {
	const whole = taking(signature, 1, (call, input) =>
		forEach((item) => step(call, item as Item), input),
	);
	const compile: typeof whole.callee.compile = (args, scope, site, isTail) => {
		const openInput = opener(args[0]);
		const open = site.guard((frame: Frame, isPartial: boolean) => {
			const callee = asCallable(
				args[1].evaluate(frame),
				1,
				`The function that is given to ${whole.localName}`,
			);
			const next = openInput(frame, isPartial);
			const nextPart = (): Sequence | undefined => {
				const item = next();
				return item === undefined
					? undefined
					: step((...operands) => callItem(callee, operands, site), item);
			};
			return chain(site.guard(nextPart));
		});
		return { ...whole.callee.compile(args, scope, site, isTail), open };
	};
	return { ...whole, callee: { ...whole.callee, compile } };
}

function membersIn(array: Sequence): Value[] {
	return membersOf(ARRAY.convert(plainValue(array), 'The array'));
}

const FUNCTION: Parameter<Callable> = {
	type: 'function(*)',
	convert(value, what) {
		if (isCallable(value)) return value;
		throw wrongType(what, 'a function', itemsOf(value));
	},
};

export const HIGHER_ORDER_FUNCTIONS: readonly LibraryFunction[] = [
	mapping('for-each(input, action) as item()*', (call, item) => call(item)),
	mapping('filter(input, predicate) as item()*', (call, item) =>
		asVerdict(call(item)) ? item : null,
	),
	taking('fold-left(input, init, action) as item()*', 2, (call, input, zero) => {
		let result = zero;
		for (let index = 0, size = sizeOf(input); index < size; index++)
			result = call(result, itemAt(input, index));
		return result;
	}),
	taking('fold-right(input, init, action) as item()*', 2, (call, input, zero) => {
		let result = zero;
		for (let index = sizeOf(input) - 1; index >= 0; index--)
			result = call(itemAt(input, index), result);
		return result;
	}),
	taking(
		'array:for-each(array, action) as array(*)',
		1,
		(call, array) => new ArrayItem(membersIn(array).map((member) => plainValue(call(member)))),
	),
	taking(
		'array:filter(array, predicate) as array(*)',
		1,
		(call, array) => new ArrayItem(membersIn(array).filter((member) => asVerdict(call(member)))),
	),
	taking('array:for-each-pair(array1, array2, action) as array(*)', 2, (call, first, second) => {
		const [left, right] = [membersIn(first), membersIn(second)];
		return new ArrayItem(
			left.slice(0, right.length).map((member, index) => plainValue(call(member, right[index]))),
		);
	}),
	...[
		pure('function-arity(function) as integer', [FUNCTION], (item) => integer(arityOf(item))),
		pure('function-name(function) as QName?', [FUNCTION], (item) =>
			item instanceof FunctionItem && item.name !== undefined ? qname(item.name) : null,
		),
	].map(fromDefinition),
];

/** Of the 4.0 draft. The predicate may also take the position. */
export const QUANTIFIERS: readonly LibraryFunction[] = (['every', 'some'] as const).map((name) =>
	builtIn(`${name}(input, predicate?) as boolean`, ([input, predicate], _, site) => ({
		evaluate: site.guard((frame: Frame) => {
			const items = listOf(input.evaluate(frame));
			const given = predicate?.evaluate(frame) ?? null;
			if (given === null) return items[name](effectiveBoolean);
			const arity = isCallable(given) ? Math.min(arityOf(given), 2) : 1;
			const callee = asCallable(given, arity, `The function that is given to ${name}`);
			return items[name]((item, index) =>
				asVerdict(callItem(callee, [item, integer(index + 1)].slice(0, arity), site) ?? false),
			);
		}),
		gives: 'boolean',
	})),
);
