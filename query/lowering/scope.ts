// The static context of an expression, and the means to lower it.

import type { Compiler, Operation } from '../../engine/compiler.js';
import type { ExpandedName, XQueryX } from '../../engine/xqueryx.js';
import type { CallContext } from '../../functions/context/definition.js';
import type { StaticContext } from '../../functions/context/environment.js';
import type { XPathError } from '../../src/errors.js';
import type { Item, Value } from '../../src/model/items.js';
import {
	lexicalName,
	type Name,
	uriQualifiedName,
	XMLNS_NAMESPACE,
} from '../../src/model/names.js';
import { errorAt } from '../syntax/scanner.js';
import type { Declarations, Expression, QName, Source } from '../syntax/tree.js';

export interface Variable {
	/** Gives an expression for the value, and notes that it is needed. */
	readonly reference: () => XQueryX;
	/** The number of try clauses around the binding; negative for a global variable. */
	readonly tryDepth: number;
}

export interface DeclaredFunction {
	readonly name: Name;
	readonly declaration: Declarations['function'];
	/** That of its module. */
	readonly scope: Scope;
}

/** What the whole program shares. */
export interface Linker {
	readonly compiler: Compiler;
	readonly isDraft: boolean;
	readonly lower: (expression: Expression, scope: Scope) => XQueryX;
	/** A name for the engine that no other variable has. */
	freshName(): string;
	/** Notes a function that the engine is to find, for the place of the error if it cannot. */
	expectFunction(name: ExpandedName, arity: number, error: () => XPathError): void;
}

/** What a module's prolog settles. */
export interface ModuleScope {
	readonly source: Source;
	/** The values of its setters, by their names. */
	readonly setters: ReadonlyMap<string, string>;
	/** The base URI, as far as it is known before the query runs. */
	readonly baseUri: string | undefined;
	globalVariable(name: Name, scope: Scope, at: number): Variable;
	declaredFunction(name: Name, arity: number): DeclaredFunction | undefined;
}

interface Frame extends Variable {
	readonly key: string;
	readonly outer: Frame | undefined;
}

export class Scope {
	/** The namespaces that the direct constructors around the expression declare. */
	readonly declared: ReadonlyMap<string, string> = new Map();
	readonly tryDepth: number = 0;
	readonly sequenceDepth: number = 0;
	/** Shared by all expressions that have the same context item. */
	readonly focus = { isUsed: false };
	private readonly frame: Frame | undefined = undefined;

	constructor(
		readonly linker: Linker,
		readonly module: ModuleScope,
		readonly statics: StaticContext,
	) {}

	with(
		changes: Partial<Pick<Scope, 'declared' | 'tryDepth' | 'sequenceDepth' | 'focus' | 'statics'>>,
	): Scope {
		return Object.assign(Object.create(Scope.prototype), this, changes);
	}

	/** For expressions that get another context item. */
	refocused(): Scope {
		return this.with({ focus: { isUsed: false } });
	}

	bind(name: Name, reference: Variable['reference']): Scope {
		const frame = {
			key: uriQualifiedName(name),
			reference,
			tryDepth: this.tryDepth,
			outer: this.frame,
		};
		return Object.assign(this.with({}), { frame });
	}

	localVariable(name: Name): Variable | undefined {
		const key = uriQualifiedName(name);
		let { frame } = this;
		while (frame !== undefined && frame.key !== key) frame = frame.outer;
		return frame;
	}

	lower(expression: Expression): XQueryX {
		return this.linker.lower(expression, this);
	}

	operation(operation: Operation, ...operands: XQueryX[]): XQueryX {
		return this.linker.compiler.operation(operation, operands);
	}

	/** An operation on the items of its operands. */
	compute(
		work: (args: Item[][], context: CallContext) => Value,
		operands: readonly XQueryX[],
	): XQueryX {
		const { statics } = this;
		const operation: Operation = (run, sequences) =>
			run.sequence(
				work(
					sequences.map((sequence) => run.items(sequence)),
					run.contextFor(statics),
				),
			);
		return this.linker.compiler.operation(operation, operands);
	}

	error(code: string, problem: string, at: number): XPathError {
		return errorAt(this.module.source, at, code, problem);
	}

	/** `defaultNamespace` is that of a name without a prefix. */
	resolve({ prefix, localName, uri, at }: QName, defaultNamespace = ''): Name {
		const namespaceURI =
			uri ?? (prefix === '' ? defaultNamespace : this.statics.resolvePrefix(prefix));
		if (prefix !== '' && !namespaceURI)
			throw this.error('XPST0081', `the prefix ${prefix} is not declared`, at);
		if (uri === XMLNS_NAMESPACE) throw this.error('XQST0070', `no name can be in ${uri}`, at);
		return { prefix, localName, namespaceURI: namespaceURI ?? '' };
	}

	/** For the names of elements and types. */
	resolveElement(name: QName): Name {
		return this.resolve(name, name.prefix === '' ? this.statics.resolvePrefix('') : '');
	}

	/** Refuses names that are the same; `what` is their kind. */
	requireDistinct(names: readonly QName[], code: string, what: string): void {
		const seen = new Set<string>();
		for (const name of names) {
			const resolved = this.resolve(name);
			if (seen.has(uriQualifiedName(resolved))) {
				throw this.error(code, `there are two ${what} named ${lexicalName(resolved)}`, name.at);
			}
			seen.add(uriQualifiedName(resolved));
		}
	}
}
