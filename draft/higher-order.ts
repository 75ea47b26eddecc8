// The draft's functions on sequences that call a function, most with a position.

import { define, type LibraryFunction } from '../query/library/define.js';
import { mapping } from '../query/library/higher-order.js';
import { effectiveBoolean } from '../query/runtime/atomization.js';
import { gatherTurns, progress, step } from '../query/runtime/waiting.js';
import { ArrayItem, type Item, integer, toValue } from '../src/model/items.js';
import {
	itemAt,
	listOf,
	plainValue,
	type Sequence,
	sizeOf,
	sliceOf,
} from '../src/model/sequences.js';
import { deepEquality } from './deep-equal.js';

export const position = (index: number): Item => integer(index + 1);

/** Changes `state` until `turn` says that it is done. It goes on where it has had to wait. */
export function repeat<State>(
	state: State,
	turn: (state: State, index: number) => boolean | undefined,
): State {
	let index = 0;
	return step(repeat, () => {
		for (; !turn(state, index); progress()) index++;
		return state;
	});
}

/** The first index from `start` on that passes; `count` if none does. */
function findIndex(
	count: number,
	passes: (index: number) => boolean | undefined,
	start = 0,
): number {
	return repeat({ index: start }, (state, turn) => {
		state.index = start + turn;
		return state.index >= count || passes(state.index);
	}).index;
}

type Compare = (left: Sequence, right: Sequence) => boolean | undefined;

function subsequenceTest(
	name: string,
	startsOf: (room: number) => readonly [first: number, end: number],
): LibraryFunction {
	return define(
		`${name}-subsequence($input as item()*, $subsequence as item()*, $compare as (function(item(), item()) as xs:boolean?)? := ()) as xs:boolean`,
		{
			run(input, sought, given, context) {
				const compare: Compare = given ?? deepEquality(undefined, context);
				const size = sizeOf(sought);
				const room = sizeOf(input) - size;
				const [first, end] = startsOf(room);
				const isAt = (start: number): boolean =>
					findIndex(size, (index) => {
						context.run.spend(1);
						return !compare(itemAt(input, start + index), itemAt(sought, index));
					}) === size;
				return room >= 0 && findIndex(end, isAt, first) < end;
			},
		},
	);
}

const TEST = 'function(item(), xs:integer) as xs:boolean?';
const LOOP_TEST = '$predicate as function(item()*, xs:integer) as xs:boolean?';
const LOOP_ACTION = '$action as function(item()*, xs:integer) as item()*';

export const HIGHER_ORDER_FUNCTIONS: readonly LibraryFunction[] = [
	define(
		'for-each($input as item()*, $action as function(item(), xs:integer) as item()*) as item()*',
		{
			compile: (call) => mapping(call, (item, action, index) => action(item, position(index))),
		},
	),
	define(`filter($input as item()*, $predicate as ${TEST}) as item()*`, {
		compile: (call) =>
			mapping(call, (item, holds, index) => (holds(item, position(index)) ? item : null)),
	}),
	define(`index-where($input as item()*, $predicate as ${TEST}) as xs:integer*`, {
		compile: (call) =>
			mapping(call, (item, holds, index) =>
				holds(item, position(index)) ? position(index) : null,
			),
	}),
	define(
		'for-each-pair($input1 as item()*, $input2 as item()*, $action as function(item(), item(), xs:integer) as item()*) as item()*',
		{
			run: (left, right, action) =>
				gatherTurns(Math.min(sizeOf(left), sizeOf(right)), (index) =>
					action(itemAt(left, index), itemAt(right, index), position(index)),
				),
		},
	),
	...(['some', 'every'] as const).map((name) =>
		define(`${name}($input as item()*, $predicate as (${TEST})? := ()) as xs:boolean`, {
			run(input, holds = effectiveBoolean) {
				const isSome = name === 'some';
				const found = findIndex(
					sizeOf(input),
					(index) => (holds(itemAt(input, index), position(index)) ?? false) === isSome,
				);
				return found < sizeOf(input) === isSome;
			},
		}),
	),
	define(`take-while($input as item()*, $predicate as ${TEST}) as item()*`, {
		run: (input, holds) =>
			sliceOf(
				input,
				0,
				findIndex(sizeOf(input), (index) => !holds(itemAt(input, index), position(index))),
			),
	}),
	define(
		`subsequence-where($input as item()*, $from as (${TEST})? := (), $to as (${TEST})? := ()) as item()*`,
		{
			run(input, from, to) {
				const size = sizeOf(input);
				const start = from
					? findIndex(size, (index) => from(itemAt(input, index), position(index)))
					: 0;
				const last = to
					? findIndex(size, (index) => to(itemAt(input, index), position(index)), start)
					: size;
				return sliceOf(input, start, last + 1);
			},
		},
	),
	subsequenceTest('starts-with', () => [0, 1]),
	subsequenceTest('ends-with', (room) => [room, room + 1]),
	subsequenceTest('contains', (room) => [0, room + 1]),
	define(`while-do($input as item()*, ${LOOP_TEST}, ${LOOP_ACTION}) as item()*`, {
		run: (value, holds, action) =>
			repeat({ value }, (state, index) => {
				if (!holds(state.value, position(index))) return true;
				state.value = action(state.value, position(index));
				return false;
			}).value,
	}),
	define(`do-until($input as item()*, ${LOOP_ACTION}, ${LOOP_TEST}) as item()*`, {
		run: (value, action, holds) =>
			repeat({ value }, (state, index) => {
				const next = action(state.value, position(index));
				const isLast = holds(next, position(index));
				state.value = next;
				return isLast;
			}).value,
	}),
	define(
		'scan($input as item()*, $init as item()*, $action as function(item()*, item(), xs:integer) as item()*) as array(item()*)*',
		{
			run(input, initial, action, context) {
				const all = context.fold(sizeOf(input), [plainValue(initial)], (values, index) => {
					values.push(plainValue(action(values[index], itemAt(input, index), position(index))));
					return values;
				});
				return toValue(all.map((value) => new ArrayItem([value])));
			},
		},
	),
	define(
		'partition($input as item()*, $split-when as function(item()*, item(), xs:integer) as xs:boolean?) as array(item()*)*',
		{
			run(input, splits, context) {
				const starts = context.fold(sizeOf(input), [] as number[], (found, index) => {
					if (
						index === 0 ||
						splits(
							sliceOf(input, found[found.length - 1], index),
							itemAt(input, index),
							position(index),
						)
					)
						found.push(index);
					return found;
				});
				return toValue(
					starts.map(
						(start, at) =>
							new ArrayItem(listOf(sliceOf(input, start, starts[at + 1] ?? sizeOf(input)))),
					),
				);
			},
		},
	),
];
