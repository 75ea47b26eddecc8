// What the engine calls a function with, made for a guest without an evaluation of the engine's.

import type { Binding } from './binding.js';
import { capture } from './evaluate.js';
import type { Internals } from './internals.js';
import { type Contexts, type Minified, property } from './types.js';

export interface ContextOptions {
	readonly domFacade: object | null | undefined;
	readonly currentContext: unknown;
	readonly documentWriter: object | undefined;
	readonly builder: { readonly factory: object };
	trace(message: string): void;
}

const OPTIONS = Symbol('options');

export class ContextMaker {
	/** Those of an evaluation that was given nothing. */
	readonly blank: Contexts;
	private readonly keys: Internals['keys'];
	private readonly parameters: object;

	constructor(binding: Pick<Binding, 'engine' | 'registry' | 'parts'>) {
		this.blank = capture(binding, [], []).contexts;
		this.keys = binding.parts.internals.keys;
		// Few functions make nodes, so the factory is not looked for until one does.
		this.parameters = Object.create(this.blank[1], {
			[this.keys.nodesFactory]: {
				get(this: { [OPTIONS]: ContextOptions }): object {
					return this[OPTIONS].builder.factory;
				},
			},
			[this.keys.logger]: {
				get(this: { [OPTIONS]: ContextOptions }): object {
					return this[OPTIONS];
				},
			},
		});
	}

	make(options: ContextOptions): Contexts {
		const { keys, blank } = this;
		const wrapper = Object.create(property(blank[1], keys.facadeWrapper));
		if (options.domFacade) wrapper[keys.facade] = options.domFacade;
		const parameters = Object.create(this.parameters);
		parameters[OPTIONS] = options;
		parameters[keys.facadeWrapper] = wrapper;
		parameters[keys.currentContext] = options.currentContext;
		parameters[keys.materialized] = new Map();
		if (options.documentWriter) parameters[keys.documentWriter] = options.documentWriter;
		// A new one has a clock of its own.
		const dynamic = new (blank[0].constructor as new (focus: Minified) => Record<string, unknown>)(
			blank[0],
		);
		dynamic[keys.variables] = Object.create(null);
		return [dynamic, parameters, blank[2]];
	}
}
