// The static context of an expression, and the means to compile it.

import type { HostLibrary } from '../../engine/host-library.js';
import type { StaticContext } from '../../functions/context/environment.js';
import type { XPathError } from '../../src/errors.js';
import {
	type ExpandedName,
	lexicalName,
	type Name,
	uriQualifiedName,
	XMLNS_NAMESPACE,
} from '../../src/model/names.js';
import type { Language } from '../language.js';
import type { Routine } from '../runtime/routines.js';
import type { Evaluate, Frame } from '../runtime/run.js';
import { errorAt, Site } from '../syntax/site.js';
import type { Declarations, Expression, QName, Source } from '../syntax/tree.js';
import type { ResolvedItemType } from '../types/subtyping.js';
import { type Effects, WAITING } from './effects.js';
import type { Compiled, Plan } from './plan.js';
import type { Steps } from './steps.js';
import { escaping, Layout, readerOf, Variable } from './variables.js';

export interface DeclaredFunction {
	readonly name: Name;
	readonly declaration: Declarations['function'];
	readonly routine: Routine;
	/** That of its module. */
	readonly scope: Scope;
}

/** For warnings of names that cannot be meant as they stand. */
export interface UsedNames {
	/** Of elements that are written without a prefix, and so are in no namespace. */
	readonly sought: Set<string>;
	readonly made: Set<string>;
	/** Of elements that are sought from above or beside the context node. */
	readonly beyond: Set<string>;
	/** Those that the host has given for a prefix. */
	readonly namespaces: Set<string | undefined>;
	/** Of the variables that can be given a value: local names, or URI-qualified ones. */
	readonly external: Set<string>;
}

/** What the whole program shares. */
export interface Linker {
	readonly host: HostLibrary;
	/** The namespaces of the host's modules that are imported. */
	readonly hostModules: ReadonlySet<string>;
	readonly optimizes: boolean;
	readonly names: UsedNames;
	readonly effects: Effects;
	/** Whether the program has a call of fn:put, and an update of anything but a copy. */
	readonly updating: { puts: boolean; changes: boolean };
	/** Counts the places so far that may come upon a node which is not below their context node. */
	farReads: number;
	/** Only for serializeAsync. */
	readonly steps: Steps | undefined;
	/** What the host's resolver makes of a name as it is written. */
	hostFunctionName(name: QName, arity: number): ExpandedName | undefined;
	compile(expression: Expression, scope: Scope, isTail: boolean): Compiled;
	/** A place in `Run.kept`. */
	newKeepingPlace(): number;
}

/** What a module's prolog settles. */
export interface ModuleScope {
	readonly source: Source;
	readonly isMain: boolean;
	readonly language: Language;
	/** The values of its setters, by their names. */
	readonly setters: ReadonlyMap<string, string>;
	/** The prefixes that it declares. */
	readonly namespaces: ReadonlyMap<string, string>;
	/** The base URI, as far as it is known before the query runs. */
	readonly baseUri: string | undefined;
	globalVariable(name: Name, scope: Scope, at: number): Evaluate;
	declaredFunction(name: ExpandedName, arity: number): DeclaredFunction | undefined;
	declaredType(name: ExpandedName): ResolvedItemType | undefined;
}

/** The position and the size are plain numbers. */
export interface Focus {
	readonly item: Variable;
	readonly root: Variable;
	readonly position: Variable;
	readonly size: Variable;
}

/** A construct that evaluates its body many times. */
export class Loop {
	/** The number of values that are worked out once for all its turns. */
	keptCount = 0;

	constructor(
		/** The variables from this rank on change from turn to turn. */
		readonly firstRank: number,
		/** Where those values are kept. */
		readonly slot: number,
	) {}

	enter(frame: Frame): void {
		if (this.keptCount > 0) frame[this.slot] = new Array(this.keptCount);
	}
}

interface Bindings {
	readonly key: string;
	readonly variable: Variable;
	readonly outer: Bindings | undefined;
}

type Changeable =
	'declared' | 'tryDepth' | 'focus' | 'statics' | 'layout' | 'loops' | 'isInFunction' | 'module';

export class Scope {
	/** The namespaces that the direct constructors around the expression declare. */
	readonly declared: ReadonlyMap<string, string> = new Map();
	readonly tryDepth: number = 0;
	readonly focus: Focus | undefined = undefined;
	readonly layout: Layout = new Layout();
	/** Those around the expression in its function, outermost first. */
	readonly loops: readonly Loop[] = [];
	readonly isInFunction: boolean = false;
	readonly bindings: Bindings | undefined = undefined;

	constructor(
		readonly linker: Linker,
		readonly module: ModuleScope,
		readonly statics: StaticContext,
	) {}

	with(changes: Partial<Pick<Scope, Changeable | 'bindings'>>): Scope {
		return Object.assign(Object.create(Scope.prototype), this, changes);
	}

	/** For the body of a function, which has a frame of its own. */
	inFunction(): Scope {
		const layout = new Layout((variable) => this.read(variable));
		return this.with({ layout, loops: [], tryDepth: 0, focus: undefined, isInFunction: true });
	}

	/** For the body of a new loop. The variables made from here on change with it. */
	inLoop(firstRank = this.layout.variableCount): Scope {
		return this.with({ loops: [...this.loops, new Loop(firstRank, this.layout.newSlot())] });
	}

	get language(): Language {
		return this.module.language;
	}

	/** Whether an expression here may be evaluated many times in one run. */
	get isRepeated(): boolean {
		return this.loops.length > 0 || this.isInFunction;
	}

	get loop(): Loop {
		return this.loops[this.loops.length - 1];
	}

	/** Whether a plan reads nothing from outside the innermost loop. */
	encloses(plan: Compiled): boolean {
		return plan.free().every(({ rank }) => rank >= this.loop.firstRank);
	}

	newVariable(slot = this.layout.newSlot()): Variable {
		const { layout } = this;
		return new Variable(layout, slot, layout.variableCount++, this.tryDepth, this.loops.length);
	}

	/** For expressions that get another context item. */
	refocused(): Scope & { readonly focus: Focus } {
		const [item, position, size] = [this.newVariable(), this.newVariable(), this.newVariable()];
		const root = Object.assign(this.newVariable(item.slot), { isRoot: true });
		return this.with({ focus: { item, root, position, size } }) as Scope & { focus: Focus };
	}

	bind(name: Name, variable: Variable): Scope {
		return this.with({ bindings: { key: uriQualifiedName(name), variable, outer: this.bindings } });
	}

	localVariable(name: Name): Variable | undefined {
		const key = uriQualifiedName(name);
		let { bindings } = this;
		while (bindings !== undefined && bindings.key !== key) bindings = bindings.outer;
		return bindings?.variable;
	}

	read(given: Variable): Evaluate {
		const variable = this.layout.own(given);
		variable.isShared ||= variable.isRead || this.loops.length > variable.loopDepth;
		variable.isRead = true;
		this.layout.reads.push(variable);
		const { effects } = this.linker;
		effects.hold(variable.risk ?? effects.ofItems);
		if (variable.initializer?.mayWait) effects.note(WAITING);
		const isLate = variable.initializer !== undefined || variable.mayHaveFailed;
		return escaping(readerOf(variable), isLate ? this.tryDepth - variable.tryDepth : 0);
	}

	/** Notes what is read while `make` runs. */
	watching(make: () => Plan): Compiled {
		const { reads, variableCount } = this.layout;
		const start = reads.length;
		const { effects } = this.linker;
		const { acts, waits, held } = effects.mark;
		const plan = make();
		const end = reads.length;
		const free = (): Variable[] =>
			reads.slice(start, end).filter(({ rank }) => rank < variableCount);
		const heldEnd = effects.mark.held;
		const hasEffects = effects.acts > acts;
		return {
			...plan,
			// It may be asked again, for more items.
			first: hasEffects ? undefined : plan.first,
			free,
			risk: () => effects.heldIn(held, heldEnd),
			hasEffects,
			mayWait: effects.waits > waits,
		};
	}

	/** Under serializeAsync, work that is no plan may have to be a step of its own. */
	asStep<Result, Input = void>(
		work: (frame: Frame, input: Input) => Result,
		mayWait: boolean,
	): (frame: Frame, input: Input) => Result {
		return this.linker.steps?.of(work, mayWait) ?? work;
	}

	compile(expression: Expression, isTail = false): Compiled {
		const plan = this.linker.compile(expression, this, isTail);
		if (plan.category !== 'updating') return plan;
		const problem = 'an update cannot stand where a value is needed; put it in copy … modify';
		throw this.error('XUST0001', problem, expression.at);
	}

	/** For a part whose value is that of the whole, and which so may be an update. */
	compileBranch(expression: Expression, isTail: boolean): Compiled {
		return this.linker.compile(expression, this, isTail);
	}

	site(at: number): Site {
		return new Site(this.module.source, at);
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

	/** For the names in tests, to which a constructor's `xmlns` does not apply if the default is fixed. */
	resolveTest(name: QName): ExpandedName {
		const { setters } = this.module;
		const fixed = setters.get('fixed default element namespace');
		const declared =
			fixed ?? (this.declared.has('') ? undefined : setters.get('default element namespace'));
		const isPlain = name.prefix === '' && name.uri === undefined;
		if (name.prefix === '*' || (isPlain && declared === '##any' && this.language.hasAnyNamespace))
			return { namespaceURI: '*', localName: name.localName };
		return isPlain && fixed !== undefined ? this.resolve(name, fixed) : this.resolveElement(name);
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
