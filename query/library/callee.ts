// What a static call can name, and how the functions of the standard library become that.

import type {
	Arguments,
	PureFunction,
	XPathFunction,
} from '../../functions/context/call-context.js';
import { parseSignature } from '../../functions/standard/define.js';
import { type FunctionSignature, type Item, toValue } from '../../src/model/items.js';
import { listOf, plainValue, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { readFocus } from '../compiler/focus.js';
import { RowList } from '../nodes/table/row-lists.js';
import type { Compiled, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Routine } from '../runtime/routines.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';

export interface Callee {
	/** Their names, for keyword arguments. */
	readonly parameters?: readonly string[];
	/** Of a function that the query declares. */
	readonly routine?: Routine;
	readonly isUpdating?: boolean;
	/** The default value of a parameter. */
	omitted?(index: number, scope: Scope, site: Site): Compiled;
	signature(arity: number): FunctionSignature | undefined;
	compile(args: readonly Compiled[], scope: Scope, site: Site, isTail: boolean): Plan;
}

export interface LibraryFunction
	extends Pick<XPathFunction, 'namespaceURI' | 'localName' | 'arities' | 'isCompanion'> {
	readonly callee: Callee;
}

/** A function that needs more of the query than the items of its arguments. `types` are theirs. */
export function builtIn(
	signature: string,
	compile: Callee['compile'],
	types: readonly string[] = [],
): LibraryFunction {
	const { parameters, returns, ...identity } = parseSignature(signature);
	const signatureOf = (arity: number): FunctionSignature => ({
		parameters: Array.from({ length: arity }, (_, index) => types[index] ?? 'item()*'),
		returns,
	});
	return {
		...identity,
		isCompanion: true,
		callee: { parameters, signature: signatureOf, compile },
	};
}

function givenBy(returns: string): Plan['gives'] {
	if (returns === 'boolean') return 'boolean';
	if (returns.startsWith('node()')) return 'nodes';
	return /^(?:string|boolean)\W?$/.test(returns) ? 'no numbers' : undefined;
}

/** Spares the commonest calls a list of arguments. */
function direct(
	compute: PureFunction['compute'],
	readers: readonly ((frame: Frame) => unknown)[],
	site: Site,
): Evaluate {
	const [first, second, third] = readers;
	const count = readers.length;
	return (frame) => {
		try {
			if (count === 1) return compute(first(frame));
			if (count === 2) return compute(first(frame), second(frame));
			if (count === 3) return compute(first(frame), second(frame), third(frame));
			return compute(...readers.map((read) => read(frame)));
		} catch (error) {
			throw site.locate(error);
		}
	};
}

function callPure(pure: PureFunction, args: readonly Plan[], scope: Scope, site: Site): Plan {
	let operands = args.map(({ evaluate }) => evaluate);
	if (args.length === 0 && pure.types.length > 0) {
		const focus = readFocus('item', scope, site);
		operands = [(frame) => pure.ofFocus(focus(frame) as Item)];
	}
	const readers = operands.map((evaluate, index) => {
		const { convert, type } = pure.types[index];
		const what = pure.subjects[index];
		if (!type.endsWith('*') || type === 'item()*') {
			return (frame: Frame) => convert(plainValue(evaluate(frame)), what);
		}
		return (frame: Frame) => {
			const value = evaluate(frame);
			runOf(frame).spend(sizeOf(value));
			return convert(plainValue(value), what);
		};
	});
	return { evaluate: direct(pure.compute, readers, site), gives: givenBy(pure.returns) };
}

/** Those that take the context item for a last argument that is left out, with the arity of such a call. */
const FOCUSED: Readonly<Record<string, number>> = {
	'base-uri': 0,
	'document-uri': 0,
	nilled: 0,
	id: 1,
	idref: 1,
	'element-with-id': 1,
};

/** The work of such a call is unknown, so it counts as many steps. */
export const STEPS_PER_CALL = 100;

function callWithContext(
	definition: XPathFunction,
	args: readonly Plan[],
	scope: Scope,
	site: Site,
): Plan {
	const operands = args.map(({ evaluate }) => evaluate);
	if (FOCUSED[definition.localName] === args.length) operands.push(readFocus('item', scope, site));
	const evaluate = site.guard((frame: Frame): Sequence => {
		const run = runOf(frame);
		const lists = operands.map((operand) => listOf(operand(frame)));
		const result = definition.call(lists as unknown as Arguments, run.contextFor(scope.statics));
		run.spend(STEPS_PER_CALL + result.length + (lists[0]?.length ?? 0));
		return toValue(result);
	});
	return { evaluate, category: definition.localName === 'error' ? 'vacuous' : undefined };
}

/** Those that want only the values of a long first argument. */
const ATOMIZING = /^(?:sum|avg|min|max|distinct-values|string-join)$/;

function withRowsAtomized({ evaluate }: Plan): Plan {
	return {
		evaluate(frame) {
			const value = evaluate(frame);
			return value instanceof RowList ? value.atomize() : value;
		},
	};
}

export function fromDefinition(definition: XPathFunction): LibraryFunction {
	const { pure, parameters } = definition;
	const atomizes = ATOMIZING.test(definition.localName);
	const callee: Callee = {
		parameters,
		signature: (arity) =>
			pure && {
				parameters: pure.types.slice(0, arity).map(({ type }) => type),
				returns: pure.returns,
			},
		compile(given, scope, site) {
			const args =
				atomizes && given.length > 0 ? [withRowsAtomized(given[0]), ...given.slice(1)] : given;
			return pure
				? callPure(pure, args, scope, site)
				: callWithContext(definition, args, scope, site);
		},
	};
	return { ...definition, callee };
}
