import { Environment } from '../functions/context/environment.js';
import type { ArgumentRule } from '../functions/declarations/arguments.js';
import { argumentRules } from '../functions/declarations/arguments.js';
import type { Conversions } from '../functions/declarations/conversion.js';
import type { Declaration, Runner } from '../functions/declarations/define.js';
import { CORE_CONVERSIONS, CORE_FUNCTIONS } from '../functions/index.js';
import { messageOf, XPathError } from '../src/errors.js';
import { plainValue } from '../src/model/sequences.js';
import { assumptionsOf, verify } from './assumptions.js';
import { AtomicItems } from './atomic-items.js';
import { Call } from './call.js';
import { createViews } from './containers.js';
import { unsupported } from './errors.js';
import { findQueryCache } from './evaluate.js';
import { type EngineParts, Evaluation } from './evaluation.js';
import { DecimalCasts } from './exact-numbers.js';
import { FunctionItems } from './function-items.js';
import { learnInternals } from './internals.js';
import { Registry, type Signature } from './registry.js';
import { Trees } from './trees.js';
import {
	type CallFunction,
	type EngineType,
	type Fontoxpath,
	keyOf,
	type Minified,
	property,
} from './types.js';

const NUMERIC = /^(?:integer|decimal|float|double)$/;

/** The one door between the functions and a copy of fontoxpath. */
export class Binding {
	/** For the queries that the host evaluates itself. */
	environment = new Environment({});
	readonly registry: Registry;
	readonly parts: EngineParts;
	/** Under this key, the engine's parameters of an evaluation have ours. */
	readonly evaluationKey = Symbol('evaluation');
	private readonly queryCache: Map<unknown, unknown>;

	constructor(readonly engine: Fontoxpath) {
		const registry = new Registry(engine);
		this.registry = registry;
		try {
			const internals = learnInternals(engine, registry);
			this.parts = {
				registry,
				internals,
				atomics: new AtomicItems(internals),
				functionItems: new FunctionItems(engine, registry, internals),
				views: createViews(internals),
				trees: new Trees(internals.keys, engine.domFacade),
				decimalCasts: new DecimalCasts(internals.types),
			};
			verify(assumptionsOf(this));
			this.queryCache = findQueryCache(engine) as Map<unknown, unknown>;
			this.parts.decimalCasts.track(registry);
		} catch (cause) {
			throw cause instanceof XPathError ? cause : unsupported(messageOf(cause), { cause });
		}
	}

	enter(dynamic: Minified, parameters: Minified, statics: unknown): Call {
		const holder = parameters as Record<symbol, Evaluation>;
		holder[this.evaluationKey] ??= new Evaluation(this.parts, this.environment, parameters);
		return new Call(holder[this.evaluationKey], dynamic, statics);
	}

	/** Gives the host's own calls the functions; `takesOver` them from another copy of the package. */
	install(functions: readonly Declaration[], conversions: Conversions, takesOver: boolean): void {
		for (const declaration of functions) {
			const { run, overridesHost, inEngine = declaration.arities } = declaration.body;
			let rules: readonly ArgumentRule[] | undefined;
			const callFunction: CallFunction = (dynamic, parameters, statics, ...operands) => {
				const context = this.enter(dynamic, parameters, statics);
				rules ??= argumentRules(declaration, conversions);
				const result = (run as Runner)(...context.argumentsFor(rules, operands), context);
				return context.sequence(plainValue(result ?? null));
			};
			for (const arity of inEngine) {
				const name = { ...declaration.expandedName, arity };
				// The engine would draw wrong conclusions from a narrower type.
				const returns = this.numericResultOf(name) ?? 'item()*';
				this.registry.install(
					{ ...name, returns, yields: !overridesHost },
					callFunction,
					takesOver,
				);
			}
		}
	}

	/** A compiled query keeps the functions that it found, and the values of its global variables. */
	forgetCompiledQueries(isStale: (query: unknown) => boolean): void {
		for (const query of this.queryCache.keys()) {
			if (isStale(query)) this.queryCache.delete(query);
		}
	}

	hasCompiled(query: unknown): boolean {
		return this.queryCache.has(query);
	}

	forgetCompiledQuery(query: unknown): void {
		this.queryCache.delete(query);
	}

	/** That of a built-in function. The engine takes the negative of any other type for a double. */
	private numericResultOf(signature: Signature): string | undefined {
		const { types } = this.parts.internals;
		const entry = this.registry.builtIn(signature);
		const type =
			entry &&
			property<EngineType>(
				entry,
				keyOf(entry, (value) => value.type !== undefined),
			);
		return type && NUMERIC.test(types.families[type.type] ?? '')
			? `xs:${types.describe(type)}`
			: undefined;
	}
}

/** By one of the engine's functions, which its default export and its namespace object share. */
const bindings = new WeakMap<object, Binding>();

/** Puts the first layer into an engine, the first time that it is seen. */
export function bind(engine: Fontoxpath): Binding {
	const identity = engine?.registerCustomXPathFunction;
	if (typeof identity !== 'function') {
		throw new XPathError('XPTY0004', "The setting engine must be fontoxpath's default export.");
	}
	let binding = bindings.get(identity);
	if (binding === undefined) {
		binding = new Binding(engine);
		binding.install(CORE_FUNCTIONS, CORE_CONVERSIONS, false);
		bindings.set(identity, binding);
	}
	return binding;
}
