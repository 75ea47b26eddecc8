// The draft's functions that make and examine functions.

import { mapOf } from '../functions/standard/containers/map-builder.js';
import { qname } from '../functions/values/names.js';
import { partialApplication } from '../query/compiler/dynamic-calls.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { constant, type Plan } from '../query/plans/plan.js';
import { Closure } from '../query/runtime/routines.js';
import type { Frame } from '../query/runtime/run.js';
import type { Expression } from '../query/syntax/tree.js';
import { quote, XPathError } from '../src/errors.js';
import {
	ArrayItem,
	FunctionItem,
	integer,
	membersOf,
	toValue,
	type Value,
} from '../src/model/items.js';
import { arityOf, type Callable, lookUp } from '../src/model/lookup.js';
import { listOf, type Sequence } from '../src/model/sequences.js';
import { callOlder } from './older.js';

const identities = new WeakMap<Callable, string>();
let identityCount = 0;

export function identityOf(item: Callable): string {
	const named = item instanceof Closure ? item.routine.identity : undefined;
	if (named === undefined && !identities.has(item))
		identities.set(item, `function${++identityCount}`);
	return named ?? (identities.get(item) as string);
}

/** A function item whose arguments are checked by `call` itself. */
export function functionItem(arity: number, call: (...args: Value[]) => Sequence): FunctionItem {
	return new FunctionItem(undefined, arity, (...args) => listOf(call(...args)));
}

const OPERATORS = new Set(
	`, and or + - * × div ÷ idiv mod = < <= > >= != eq lt le gt ge ne << >> precedes follows precedes-or-is follows-or-is
	is is-not || | union except intersect to otherwise`.split(/\s+/),
);

/** `fn($x, $y) { $x operator $y }`. */
function operatorFunction(operator: string, at: number): Expression {
	const names = ['x', 'y'].map((localName) => ({ prefix: '', localName, at }));
	const [left, right] = names.map((name): Expression => ({ kind: 'variable', name, at }));
	const body: Expression =
		operator === ','
			? { kind: 'sequence', items: [left, right], at }
			: { kind: 'binary', operator, left, right, at };
	const parameters = names.map((name) => ({ name, type: undefined, defaultValue: undefined }));
	return { kind: 'function', annotations: [], parameters, returns: undefined, body, at };
}

export const FUNCTION_FUNCTIONS: readonly LibraryFunction[] = [
	define('op($operator as xs:string) as function(*)', {
		returns: { 1: 'function(item()*, item()*) as item()*' },
		compile({ args, scope, site }) {
			const [readOperator] = args();
			const known = new Map<string, Plan>();
			const evaluate = site.guard((frame: Frame) => {
				const operator = readOperator(frame);
				if (!OPERATORS.has(operator))
					throw new XPathError('XPTY0004', `There is no operator ${quote(operator)}.`);
				const plan =
					known.get(operator) ?? scope.inFunction().compile(operatorFunction(operator, site.at));
				known.set(operator, plan);
				return plan.evaluate(frame);
			});
			return { evaluate };
		},
	}),
	define('apply($function as function(*), $arguments as array(*)) as item()*', {
		run: (callee, args, context) =>
			callOlder('apply', callee, new ArrayItem(membersOf(args).slice(0, arityOf(callee))), context),
	}),
	define(
		'partial-apply($function as function(*), $arguments as map(xs:positiveInteger, item()*)) as function(*)',
		{
			compile({ args, scope, site }) {
				const [readCallee, readArguments] = args();
				const evaluate = site.guard((frame: Frame) => {
					const [callee, given] = [readCallee(frame), readArguments(frame)];
					const values = Array.from({ length: arityOf(callee) }, (_, index) =>
						lookUp(given, integer(index + 1)),
					);
					if (values.every((value) => value === undefined)) return callee;
					return partialApplication(
						constant(callee),
						values.map((value) => (value === undefined ? value : constant(value))),
						scope,
						site,
					).evaluate(frame);
				});
				return { evaluate };
			},
		},
	),
	define('function-identity($function as function(*)) as xs:string', { run: identityOf }),
	define('function-annotations($function as function(*)) as map(xs:QName, xs:anyAtomicType*)*', {
		run: (item) =>
			toValue(
				(item instanceof Closure ? (item.routine.annotations ?? []) : []).map(([name, value]) =>
					mapOf([[qname(name), value]]),
				),
			),
	}),
];
