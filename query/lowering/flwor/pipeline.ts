// The engine has `for`, `let` and `where`. Any other clause is an operation on the whole stream of
// tuples, after which a new `for` goes through its result.

import type { Operation } from '../../../engine/compiler.js';
import { toCodedError } from '../../../engine/errors.js';
import type { Kept, Run, Sequence } from '../../../engine/run.js';
import { variable, type XQueryX } from '../../../engine/xqueryx.js';
import { asOptionalAtomic } from '../../../functions/standard/strings.js';
import { LimitError } from '../../../src/errors.js';
import type { Atomic } from '../../../src/model/items.js';
import { type Name, uriQualifiedName } from '../../../src/model/names.js';
import type { QName } from '../../syntax/tree.js';
import type { Scope, Variable } from '../scope.js';
import { forIn } from '../target.js';

/** The value of a variable, or its error, which counts only if the variable is read later on. */
export type Field = Kept | { readonly error: unknown };

export interface Tuple {
	readonly keys: readonly (Atomic | undefined)[];
	readonly fields: readonly Field[];
}

function keepField(run: Run, sequence: Sequence): Field {
	try {
		return run.keep(sequence);
	} catch (thrown) {
		const error = toCodedError(thrown);
		if (error instanceof LimitError) throw error;
		return { error };
	}
}

function readField(index: number): Operation {
	return (run, [tuple]) => {
		const field = run.unwrap<Tuple>(tuple).fields[index];
		if (!('error' in field)) return run.restore(field);
		return run.guarded(
			() => {
				throw field.error;
			},
			(error) => error,
		);
	};
}

/** The clauses that have been lowered so far. */
export class Pipeline {
	/** Gives the expression that evaluates `body` for each tuple. */
	private wrap = (body: XQueryX): XQueryX => body;
	private readonly variables = new Map<string, Name>();

	constructor(public scope: Scope) {}

	add(clause: (body: XQueryX) => XQueryX): void {
		const outer = this.wrap;
		this.wrap = (body) => outer(clause(body));
	}

	bind(written: QName, reference: Variable['reference']): void {
		const name = this.scope.resolve(written);
		this.variables.set(uriQualifiedName(name), name);
		this.scope = this.scope.bind(name, reference);
	}

	has(name: Name): boolean {
		return this.variables.has(uriQualifiedName(name));
	}

	/**
	 * Passes the tuples, with their values of `keys`, through `transform`. Returns the expressions
	 * for the tuple and its position in the new stream.
	 */
	restart(
		keys: readonly XQueryX[],
		transform: Operation,
		isCounted = false,
	): readonly [XQueryX, XQueryX] {
		const { scope, wrap: upstream } = this;
		const [tuple, position] = [scope.linker.freshName(), scope.linker.freshName()];
		// A tuple carries only the variables that later clauses turn out to use.
		const carried: Variable[] = [];
		for (const name of this.variables.values()) {
			const earlier = scope.localVariable(name) as Variable;
			this.scope = this.scope.bind(name, () => {
				if (!carried.includes(earlier)) carried.push(earlier);
				return scope.operation(readField(carried.indexOf(earlier)), variable(tuple));
			});
		}
		const pack: Operation = (run, operands) =>
			run.wrap({
				keys: operands
					.slice(0, keys.length)
					.map((key) => asOptionalAtomic(run.items(key), 'A key')),
				fields: operands.slice(keys.length).map((field) => keepField(run, field)),
			});
		this.wrap = (body) => {
			const tuples = upstream(
				scope.operation(pack, ...keys, ...carried.map(({ reference }) => reference())),
			);
			return forIn(
				tuple,
				scope.operation(transform, tuples),
				body,
				isCounted ? position : undefined,
			);
		};
		return [variable(tuple), variable(position)];
	}

	finish(result: XQueryX): XQueryX {
		return this.wrap(result);
	}
}
