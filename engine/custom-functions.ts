// The callbacks that a host has registered. The engine would round their integers and take a promise for
// an object, so a run calls them itself, and leaves the engine only their errors and simple results.

import type { ExpandedName } from '../src/model/names.js';
import { intercept, type Registry } from './registry.js';
import type { CallFunction, EngineSequence } from './types.js';

type Callback = (context: unknown, ...args: unknown[]) => unknown;

/** By the engine's wrapper. Null for one of another realm, which only the engine can call. */
const callbacks = new WeakMap<CallFunction, Callback | null>();

export class CustomFunction {
	private readonly twin: CallFunction;
	private work: Callback | undefined = undefined;

	/** `returns` is the engine's name for the type. */
	constructor(
		private readonly wrapper: CallFunction,
		name: ExpandedName,
		returns: string,
		registry: Registry,
	) {
		const type = returns.includes('(') ? returns : `xs:${returns}`;
		this.twin = registry.open(name, [], type, (context) => {
			const { work } = this;
			// It holds a run.
			this.work = undefined;
			return work?.(context);
		}).entry.callFunction;
	}

	get callback(): Callback | null | undefined {
		return callbacks.get(this.wrapper);
	}

	/** The first call is stopped at the wrapper's `apply`. It gives a result only if it has not come by there. */
	catchCallback(call: () => EngineSequence): EngineSequence | undefined {
		const { wrapper } = this;
		let result: EngineSequence | undefined;
		function stop(this: Callback, self: unknown, args: unknown[] = []): unknown {
			const isCaught = !callbacks.has(wrapper) && 'domFacade' in Object(args[0]);
			if (!callbacks.has(wrapper)) callbacks.set(wrapper, isCaught ? this : null);
			if (isCaught) throw new Error();
			return Reflect.apply(this, self, args);
		}
		try {
			intercept(Function.prototype, 'apply', stop, () => {
				result = call();
			});
		} catch (error) {
			if (!this.callback) throw error;
		}
		if (result) callbacks.set(wrapper, null);
		return result;
	}

	/** A function of the engine's that treats what `work` gives or throws as it would the callback's. */
	around(work: Callback): CallFunction {
		this.work = work;
		return this.twin;
	}
}
