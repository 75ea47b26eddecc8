// Calls of function items, and partial application (XQuery, 3.2.2 and 3.1.5.1).

import { XPathError } from '../../src/errors.js';
import { FunctionItem, IntegerAtomic, type Item, MapItem, toValue } from '../../src/model/items.js';
import { asCallable, type Callable, entryOf, isCallable } from '../../src/model/lookup.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { withoutJsonNodes } from '../json-nodes/node.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import {
	Closure,
	callItem,
	finishing,
	forwardingRoutine,
	tailCallItem,
} from '../runtime/routines.js';
import { type Frame, runOf } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import type { Expressions } from '../syntax/tree.js';
import { ANYTHING, signatureOf } from '../types/subtyping.js';
import { coercerIn } from '../types/wide-coercion.js';

const WHAT = 'What is called';

function isUpdating(callee: Callable): boolean {
	return callee instanceof Closure && callee.routine.isUpdating;
}

/** An argument that is undefined is left open. `open` has the order of those. */
export function partialApplication(
	callee: Plan,
	args: readonly (Plan | undefined)[],
	{ language }: Scope,
	site: Site,
	open = args.flatMap((argument, index) => (argument === undefined ? [index] : [])),
): Plan {
	const arrange = (given: Sequence[], fixed: readonly Sequence[]): Sequence[] =>
		fixed.map((value, index) => (args[index] === undefined ? given[open.indexOf(index)] : value));
	const apply = (frame: Frame, given: Sequence): Item => {
		const run = runOf(frame);
		const target = asCallable(given, args.length, WHAT);
		const fixed = args.map((argument, index) => {
			if (argument === undefined) return null;
			const type =
				target instanceof FunctionItem ? signatureOf(target).parameters[index] : ANYTHING;
			const declared = target instanceof Closure ? target.routine.parameters[index] : undefined;
			const coerce =
				declared ??
				(type.item?.kind === 'atomic'
					? coercerIn(language)(type, `Argument ${index + 1}`, site)
					: undefined);
			return coerce === undefined
				? argument.evaluate(frame)
				: coerce(argument.evaluate(frame), run);
		});
		const routine = forwardingRoutine(undefined, open.length, site, arrange, isUpdating(target));
		if (target instanceof Closure) routine.annotations = target.routine.annotations;
		if (target instanceof FunctionItem) {
			const { parameters, returns } = signatureOf(target);
			routine.signature = { parameters: open.map((index) => parameters[index]), returns };
		}
		return new Closure(routine, [target, fixed], run);
	};
	const evaluate = site.guard((frame: Frame): Sequence => {
		const given = callee.evaluate(frame);
		return language.takesSequences
			? toValue(listOf(withoutJsonNodes(given)).map((one) => apply(frame, one)))
			: apply(frame, given);
	});
	return { evaluate };
}

function wrongCategory(wantsUpdate: boolean): XPathError {
	if (wantsUpdate)
		return new XPathError('XUDY0038', 'What "invoke updating" calls is no updating function.');
	return new XPathError('XUDY0038', 'An updating function must be called with "invoke updating".');
}

export function compileDynamicCall(
	expression: Expressions['dynamic call'],
	scope: Scope,
	isTail: boolean,
): Plan {
	const { args, isUpdating: wantsUpdate = false } = expression;
	const [keyword] = args.keywords;
	if (keyword !== undefined)
		throw scope.error('XPST0003', 'a dynamic call has no keyword arguments', keyword.name.at);
	const site = scope.site(expression.at);
	const callee = scope.compile(expression.callee);
	const plans = args.positional.map((argument) => argument && scope.compile(argument));
	if (plans.includes(undefined)) return partialApplication(callee, plans, scope, site);

	scope.linker.effects.note(callee.risk());
	const operands = (plans as Plan[]).map(({ evaluate }) => evaluate);
	const call = (isTail ? tailCallItem : callItem) as typeof callItem;
	const { takesSequences } = scope.language;
	function callEach(frame: Frame, items: readonly Item[]): Sequence {
		const values = operands.map((operand) => operand(frame));
		return gatherTurns(items.length, (index) => {
			const target = asCallable(items[index], values.length, WHAT);
			if (isUpdating(target) !== wantsUpdate) throw wrongCategory(wantsUpdate);
			return callItem(target, values, site);
		});
	}
	const evaluate = (frame: Frame): Sequence => {
		try {
			const given = callee.evaluate(frame);
			if (takesSequences && !isCallable(given))
				return callEach(frame, listOf(withoutJsonNodes(given)));
			const target = asCallable(given, operands.length, WHAT);
			if (isUpdating(target) !== wantsUpdate) throw wrongCategory(wantsUpdate);
			const values = new Array<Sequence>(operands.length);
			for (let index = 0; index < operands.length; index++) values[index] = operands[index](frame);
			const key = values[0];
			const isKey =
				target instanceof MapItem && (typeof key === 'string' || key instanceof IntegerAtomic);
			return isKey ? entryOf(target, key) : call(target, values, site);
		} catch (error) {
			throw site.locate(error);
		}
	};
	return {
		evaluate,
		open: isTail ? finishing(evaluate) : undefined,
		category: wantsUpdate ? 'updating' : undefined,
	};
}
