// Functions and Operators, 16, and their kind for arrays.

import { mapTurns } from '../../functions/context/call-context.js';
import { qname } from '../../functions/values/names.js';
import { asBoolean } from '../../src/model/conversion.js';
import { ArrayItem, FunctionItem, type Item, integer, membersOf } from '../../src/model/items.js';
import { arityOf, asCallable, callWith } from '../../src/model/lookup.js';
import { itemAt, listOf, plainValue, type Sequence, sizeOf } from '../../src/model/sequences.js';
import type { Plan } from '../plans/plan.js';
import { opener } from '../plans/plan.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import { chain } from '../runtime/cursors.js';
import type { Frame } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { WrittenCall } from './define.js';
import { define, type LibraryFunction } from './define.js';

/** A function that maps each item can also be read item by item. */
export function mapping<Action>(
	call: WrittenCall<[Sequence, Action]>,
	map: (item: Item, action: Action, index: number) => Sequence,
): Plan {
	const { plans, site } = call;
	const [readInput, readAction] = call.args();
	const openInput = opener(plans[0]);
	return {
		evaluate: site.guard((frame: Frame) => {
			const [input, action] = [readInput(frame), readAction(frame)];
			return gatherTurns(sizeOf(input), (index) => map(itemAt(input, index), action, index));
		}),
		open: site.guard((frame: Frame, isPartial: boolean) => {
			const action = readAction(frame);
			const next = openInput(frame, isPartial);
			let index = 0;
			const nextPart = (): Sequence | undefined => {
				const item = next();
				const part = item === undefined ? undefined : map(item, action, index);
				index++;
				return part;
			};
			return chain(site.guard(nextPart));
		}),
	};
}

export const HIGHER_ORDER_FUNCTIONS: readonly LibraryFunction[] = [
	define('for-each($input as item()*, $action as function(item()) as item()*) as item()*', {
		compile: (call) => mapping(call, (item, action) => action(item)),
	}),
	define('filter($input as item()*, $predicate as function(item()) as xs:boolean) as item()*', {
		compile: (call) => mapping(call, (item, holds) => (holds(item) ? item : null)),
	}),
	define(
		'array:for-each($array as array(*), $action as function(item()*) as item()*) as array(*)',
		{
			run: (array, action, context) =>
				new ArrayItem(mapTurns(membersOf(array), context, (member) => plainValue(action(member)))),
		},
	),
	define(
		'array:filter($array as array(*), $predicate as function(item()*) as xs:boolean) as array(*)',
		{
			run(array, holds, context) {
				const members = membersOf(array);
				const verdicts = mapTurns(members, context, (member) => holds(member));
				return new ArrayItem(members.filter((_, index) => verdicts[index]));
			},
		},
	),
	define(
		'array:for-each-pair($array1 as array(*), $array2 as array(*), $action as function(item()*, item()*) as item()*) as array(*)',
		{
			run: (left, right, action, context) =>
				new ArrayItem(
					mapTurns(membersOf(left).slice(0, right.size), context, (member, index) =>
						plainValue(action(member, right.at(index))),
					),
				),
		},
	),
	define('function-arity($function as function(*)) as xs:integer', {
		run: (item) => integer(arityOf(item)),
	}),
	define('function-name($function as function(*)) as xs:QName?', {
		run: (item) => (item instanceof FunctionItem && item.name ? qname(item.name) : null),
	}),
];

/** Of the 4.0 draft. The predicate may also take the position. */
export const QUANTIFIERS: readonly LibraryFunction[] = (['every', 'some'] as const).map((name) =>
	define(`${name}($input as item()*, $predicate as function(*)? := ()) as xs:boolean`, {
		run(input, predicate) {
			if (predicate === undefined) return listOf(input)[name](effectiveBoolean);
			const arity = Math.min(arityOf(predicate), 2);
			const callee = asCallable(predicate, arity, `The argument $predicate of ${name}`);
			return listOf(input)[name]((item, index) => {
				const verdict = callWith(callee, [item, integer(index + 1)].slice(0, arity));
				return asBoolean(listOf(verdict ?? false), 'The result of the predicate');
			});
		},
	}),
);
