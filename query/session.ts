// One run of a query, in which resources and global variables are read once.

import type { Environment } from '../functions/context/environment.js';
import { RaisedError } from '../functions/standard/errors.js';
import { type Item, itemsOf } from '../src/model/items.js';
import { listOf } from '../src/model/sequences.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { HostSurroundings } from './host/surroundings.js';
import type { Program } from './linking/program.js';
import type { UsedNames } from './plans/scope.js';
import { take } from './runtime/cursors.js';
import { step } from './runtime/waiting.js';
import { withRuntimeLimits } from './syntax/site.js';
import type { Update } from './updates/primitives.js';
import { applyWithPuts } from './updates/put.js';

export class Session {
	readonly environment: Environment;

	constructor(
		private readonly program: Program,
		readonly host: HostSurroundings,
		readonly parameters: ParameterValues,
	) {
		this.environment = host.run.environment;
	}

	get names(): UsedNames {
		return this.program.names;
	}

	get givesNodes(): boolean {
		return this.program.givesNodes;
	}

	get hasEffects(): boolean {
		return this.program.hasEffects;
	}

	get mayWait(): boolean {
		return this.program.mayWait;
	}

	get isUpdating(): boolean {
		return this.program.isUpdating;
	}

	get onlyPuts(): boolean {
		return this.program.onlyPuts;
	}

	/** Writes what the query has put. Call it once the result is complete. */
	deliver(): void {
		if (this.isUpdating) this.host.deliveries.deliver();
	}

	/** The items are evaluated as they are read, once. Read them before the next call. */
	*evaluate(focus?: Item): Generator<Item> {
		const { run } = this.host;
		try {
			const next = this.program.open(run, this.focusFor(focus));
			for (let item = next(); item !== undefined; item = next()) {
				run.spend(1);
				yield item;
			}
		} catch (error) {
			throw this.placed(error);
		}
	}

	/** With `count`, it may stop after that many. */
	evaluateAll(focus?: Item, count?: number): readonly Item[] {
		try {
			return listOf(this.program.evaluate(this.host.run, this.focusFor(focus), count));
		} catch (error) {
			throw this.placed(error);
		}
	}

	pendingUpdates(focus: Item): readonly Update[] {
		try {
			return this.program.pendingUpdates(this.host.run, focus);
		} catch (error) {
			throw this.placed(error);
		}
	}

	/** Gives what `evaluate` would have given for the updates that `pendingUpdates` gave. */
	apply(updates: readonly Update[], focus: Item): readonly Item[] {
		const { run } = this.host;
		try {
			return itemsOf(this.program.resultOf(applyWithPuts(updates, run), run, focus));
		} catch (error) {
			throw this.placed(error);
		}
	}

	/** All the items, with the effects in the order that `evaluate` has them. */
	gather(): readonly Item[] {
		try {
			const next = step(this, () => this.program.open(this.host.run, this.focusFor(undefined)));
			return listOf(take(next, Number.POSITIVE_INFINITY));
		} catch (error) {
			throw this.placed(error);
		}
	}

	/** An error that has no place yet, such as one in writing the result, gets that of the query's body. */
	placed(error: unknown): unknown {
		if (error instanceof RaisedError) error.exportNode = (node) => this.host.toHost(node);
		return this.program.site.locate(withRuntimeLimits(error));
	}

	private focusFor(given: Item | undefined): Item | undefined {
		return given ?? this.host.contextItem();
	}
}
