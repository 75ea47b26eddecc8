import type { XPathFunction } from '../functions/context/definition.js';
import { Environment } from '../functions/context/environment.js';
import { CORE_FUNCTIONS } from '../functions/index.js';
import { messageOf, XPathError } from '../src/errors.js';
import type { Item } from '../src/model/items.js';
import { FN_NAMESPACE } from '../src/model/names.js';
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
import { Registry } from './registry.js';
import { Trees } from './trees.js';
import type { CallFunction, Fontoxpath, Minified } from './types.js';

/** The one door between the functions and a copy of fontoxpath. */
export class Binding {
	/** For the queries that the host evaluates itself. */
	environment = new Environment({});
	readonly registry: Registry;
	readonly parts: EngineParts;
	/** By the engine's parameters of each. */
	readonly evaluations = new WeakMap<Minified, Evaluation>();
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
		let evaluation = this.evaluations.get(parameters);
		if (evaluation === undefined) {
			evaluation = new Evaluation(this.parts, this.environment, parameters);
			this.evaluations.set(parameters, evaluation);
		}
		return new Call(evaluation, dynamic, statics);
	}

	/** Gives the host's own calls the functions; `takesOver` them from another copy of the package. */
	install(functions: readonly XPathFunction[], takesOver: boolean): void {
		for (const definition of functions) {
			const { namespaceURI = FN_NAMESPACE, localName, returns, isCompanion: yields } = definition;
			const callFunction: CallFunction = (dynamic, parameters, statics, ...operands) => {
				const context = this.enter(dynamic, parameters, statics);
				const args = operands.map((operand) => context.items(operand)) as [Item[], ...Item[][]];
				return context.sequence(definition.call(args, context));
			};
			for (const arity of definition.arities) {
				const signature = { namespaceURI, localName, arity, returns, yields };
				this.registry.install(signature, callFunction, takesOver);
			}
		}
	}

	/** A compiled query keeps the functions that it found, and the values of its global variables. */
	forgetCompiledQueries(isStale: (query: unknown) => boolean): void {
		for (const query of this.queryCache.keys()) {
			if (isStale(query)) this.queryCache.delete(query);
		}
	}

	forgetCompiledQuery(query: unknown): void {
		this.queryCache.delete(query);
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
		binding.install(CORE_FUNCTIONS, false);
		bindings.set(identity, binding);
	}
	return binding;
}
