import { XPathError } from '../../src/errors.js';
import { membersOf } from '../../src/model/items.js';
import { arityOf, callWith } from '../../src/model/lookup.js';
import { concatenate, itemAt, listOf, sizeOf, sliceOf } from '../../src/model/sequences.js';
import { mapTurns } from '../context/call-context.js';
import { type Declaration, define } from '../declarations/define.js';

const FOLD = '$init as item()*, $action as function';

/** The engine's folds nest one lazy call in the next, and so overflow the stack. */
export const HIGHER_ORDER_FUNCTIONS: readonly Declaration[] = [
	define(`fold-left($input as item()*, ${FOLD}(item()*, item()) as item()*) as item()*`, {
		run: (input, init, action, context) =>
			context.fold(sizeOf(input), init, (sum, index) => action(sum, itemAt(input, index))),
	}),
	define(`fold-right($input as item()*, ${FOLD}(item(), item()*) as item()*) as item()*`, {
		run: (input, init, action, context) =>
			context.fold(sizeOf(input), init, (sum, index) =>
				action(itemAt(input, sizeOf(input) - 1 - index), sum),
			),
	}),
	define(`array:fold-left($array as array(*), ${FOLD}(item()*, item()*) as item()*) as item()*`, {
		run: (array, init, action, context) =>
			context.fold(array.size, init, (sum, index) => action(sum, array.at(index))),
	}),
	define(`array:fold-right($array as array(*), ${FOLD}(item()*, item()*) as item()*) as item()*`, {
		run: (array, init, action, context) =>
			context.fold(array.size, init, (sum, index) => action(array.at(array.size - 1 - index), sum)),
	}),
	define(
		'for-each-pair($input1 as item()*, $input2 as item()*, $action as function(item(), item()) as item()*) as item()*',
		{
			run: (left, right, action, context) =>
				concatenate(
					mapTurns(listOf(sliceOf(left, 0, sizeOf(right))), context, (item, index) =>
						action(item, itemAt(right, index)),
					),
				),
		},
	),
	define('apply($function as function(*), $arguments as array(*)) as item()*', {
		run(callee, array) {
			if (array.size === arityOf(callee)) return callWith(callee, membersOf(array));
			throw new XPathError(
				'FOAP0001',
				`The function takes ${arityOf(callee)} arguments, not ${array.size}.`,
			);
		},
	}),
];
