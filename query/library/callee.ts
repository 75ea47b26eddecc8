// What a static call can name, and how a declared function of the library becomes that.

import { argumentRules } from '../../functions/declarations/arguments.js';
import type { Conversions } from '../../functions/declarations/conversion.js';
import type { Runner } from '../../functions/declarations/define.js';
import { STANDARD_CONVERSIONS } from '../../functions/standard/index.js';
import type { FunctionSignature, Item } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { sizeOf, View } from '../../src/model/sequences.js';
import { readFocus } from '../compiler/focus.js';
import { libraryType } from '../compiler/types.js';
import { RowList } from '../nodes/table/row-lists.js';
import { keptCall } from '../optimizations/kept-results.js';
import { ACTING, WAITING } from '../plans/effects.js';
import type { Compiled, Operands, Plan } from '../plans/plan.js';
import { givenBy } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Routine } from '../runtime/routines.js';
import { callItem } from '../runtime/routines.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Type } from '../types/subtyping.js';
import { wideCoercer } from '../types/wide-coercion.js';
import type { FindReference, LibraryFunction } from './define.js';
import { wideConversions } from './wide-conversion.js';

export interface Callee {
	/** Their names, for keyword arguments. */
	readonly parameters?: readonly string[];
	/** Of a function that the query declares. */
	readonly routine?: Routine;
	readonly isUpdating?: boolean;
	/** The default value of a parameter. */
	omitted?(index: number, scope: Scope, site: Site): Compiled;
	signature(arity: number, scope: Scope): FunctionSignature | undefined;
	compile(args: Operands, scope: Scope, site: Site, isTail: boolean): Plan;
}

type Reader = (frame: Frame) => unknown;

/** The work of such a call is unknown, so it counts as many steps. */
export const STEPS_PER_CALL = 100;

/** A reader for each parameter. A function that gets many items counts as a loop over them. */
function readersOf(
	declaration: LibraryFunction,
	args: Operands,
	scope: Scope,
	site: Site,
): Reader[] {
	const base: Conversions = {
		...STANDARD_CONVERSIONS,
		call: (callee, values) => callItem(callee, values, site),
	};
	const isWide = scope.language.coercesWidely || declaration.body.isOfDraft;
	const conversions = isWide ? wideConversions(base, scope, site) : base;
	const { parameters } = declaration.signature;
	return argumentRules(declaration, conversions).map(
		({ convert, mayBeAbsent, omitted, ofFocus }, index): Reader => {
			const { name, type, defaultValue } = parameters[index];
			const evaluate = args[index]?.evaluate;
			if (evaluate === undefined) {
				if (defaultValue === undefined)
					throw scope.error('XPST0017', `the call gives no value for $${name}`, site.at);
				if (ofFocus === undefined) return () => omitted;
				const focus = readFocus('item', scope, site);
				return (frame) => ofFocus(focus(frame) as Item);
			}
			if (mayBeAbsent && (scope.language.emptyMeansDefault || declaration.body.isOfDraft)) {
				return (frame) => {
					const value = evaluate(frame);
					return value === null ? omitted : convert(value, runOf(frame));
				};
			}
			if (!type.endsWith('*')) return (frame) => convert(evaluate(frame), runOf(frame));
			const isAtomic = type.startsWith('xs:');
			return (frame) => {
				const value = evaluate(frame);
				if (type !== 'item()*' || !(value instanceof View)) runOf(frame).spend(sizeOf(value));
				return convert(
					isAtomic && value instanceof RowList ? value.atomize() : value,
					runOf(frame),
				);
			};
		},
	);
}

/** Spares the commonest calls a list of arguments. */
function direct(run: Runner, readers: readonly Reader[], { statics }: Scope, site: Site): Evaluate {
	const [first, second, third] = readers;
	const count = readers.length;
	return (frame) => {
		try {
			const context = runOf(frame).contextFor(statics);
			let result: Sequence | undefined;
			if (count === 1) result = run(first(frame), context);
			else if (count === 2) result = run(first(frame), second(frame), context);
			else if (count === 3) result = run(first(frame), second(frame), third(frame), context);
			else result = run(...readers.map((read) => read(frame)), context);
			if (Array.isArray(result)) context.run.spend(result.length);
			return result ?? null;
		} catch (error) {
			throw site.locate(error);
		}
	};
}

function noteEffects(
	{ body, signature }: LibraryFunction,
	args: Operands,
	{ linker }: Scope,
): void {
	const { effects } = linker;
	if (body.hasEffect) effects.note(ACTING);
	if (body.changesResources) effects.changeResources();
	if (body.readsResources) effects.note(effects.ofReading);
	if (body.readsResources && linker.steps) effects.note(WAITING);
	for (const [index, { type }] of signature.parameters.entries()) {
		const mayCall = /^\(?function\(/.test(type) || (body.callsOptions && index > 0);
		if (mayCall && args[index]) effects.note(args[index].risk());
	}
}

export function libraryCallee(declaration: LibraryFunction, find: FindReference): Callee {
	const { body, signature } = declaration;
	const { parameters, returns } = signature;
	return {
		parameters: parameters.map(({ name }) => name),
		isUpdating: body.isUpdating,
		signature(arity, scope) {
			const types = Array.from({ length: arity }, (_, index): Type => {
				const { type, defaultValue } = parameters[Math.min(index, parameters.length - 1)];
				const resolved = libraryType(type, scope);
				const isOptional =
					scope.language.emptyMeansDefault &&
					defaultValue !== undefined &&
					defaultValue !== '.' &&
					resolved.occurrence === '';
				return isOptional ? { ...resolved, occurrence: '?' } : resolved;
			});
			return { parameters: types, returns: libraryType(body.returns?.[arity] ?? returns, scope) };
		},
		compile(given, scope, site) {
			noteEffects(declaration, given, scope);
			if (!returns.startsWith('xs:')) scope.linker.farReads++;
			const asRecord =
				/fn:[\w-]+-record|^record\(/.test(returns) &&
				!returns.startsWith('function') &&
				wideCoercer(libraryType(returns, scope), 'The result', site);
			const typed = (evaluate: Evaluate): Evaluate =>
				asRecord ? (frame) => asRecord(evaluate(frame), runOf(frame)) : evaluate;
			const call = (args: Operands): Plan => ({
				evaluate: typed(
					direct(body.run as Runner, readersOf(declaration, args, scope, site), scope, site),
				),
				gives: givenBy(returns),
				category: body.alwaysFails ? 'vacuous' : body.isUpdating && 'updating',
			});
			const plain = (args: Operands): Plan =>
				body.aggregates ? keptCall(args, scope, call) : call(args);
			if (body.compile === undefined) return plain(given);
			const args = (): Reader[] => readersOf(declaration, given, scope, site);
			return {
				gives: givenBy(returns),
				...body.compile({ plans: given as Compiled[], args, plain, scope, site, find }),
			};
		},
	};
}
