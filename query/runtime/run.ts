// The state of one run of a query.

import type { HostFunction } from '../../engine/guest.js';
import type { HostUpdate } from '../../engine/module-updates.js';
import type { Environment, StaticContext } from '../../functions/context/environment.js';
import { LimitError } from '../../src/errors.js';
import { HeapGuard, requireRoom } from '../../src/heap.js';
import { describeLimit } from '../../src/limits.js';
import type { Item } from '../../src/model/items.js';
import type { PrefixResolver } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { Location } from '../../src/model/source-form.js';
import type { TreeNode } from '../../src/model/tree.js';
import type { TreeSource } from '../../src/model/tree-events.js';
import type { Deliveries, QueryFileSystem } from '../deliveries.js';
import type { Message } from '../messages.js';
import { SHARED } from '../nodes/built-node.js';
import type { QueryNode } from '../nodes/node.js';
import { buildTable } from '../nodes/table/builder.js';
import { rootOfTable } from '../nodes/table/table-node.js';
import type { Type } from '../types/subtyping.js';
import type { Update } from '../updates/primitives.js';
import { RunContext } from './run-context.js';
import type { Waiter } from './waiting.js';

/** The steps between two looks at the clock and the heap. */
const STEPS_PER_CHECK = 10_000;

/** What the clock and the random numbers start from. */
export interface Moment {
	/** In milliseconds from 1970. */
	readonly time: number;
	readonly seed: number;
}

/** What a run knows of the program that has started it. */
export interface Surroundings {
	readonly moment: Moment;
	readonly hasHostNodes: boolean;
	/** Only under serializeAsync. */
	readonly waiter: Waiter | undefined;
	readonly logger: ((text: string) => void) | undefined;
	readonly fileSystem: QueryFileSystem | undefined;
	readonly deliveries: Deliveries;
	send(message: Message): void;
	changingVariable(name: string): Sequence | undefined;
	/** By the host's own serializer, if it has given one. */
	textOf(node: QueryNode): string | undefined;
	namespaceOf(prefix: string): string | undefined;
	/** `name` is a local or a URI-qualified one. `type` is that of its declaration. */
	variable(name: string, type: Type | undefined): Sequence | undefined;
	hostNode(node: TreeNode): QueryNode;
	callHost(callee: HostFunction, args: readonly Sequence[]): Sequence | Promise<Sequence>;
	/** Undefined unless the host may change what the query has parsed. */
	buildLive(tree: TreeSource, location: Location | undefined): QueryNode | undefined;
	updatesOf(callee: HostFunction, args: readonly Sequence[]): readonly HostUpdate[];
	/** The trees of these nodes are about to change, so the host's copies of them are stale. */
	forgetCopies(nodes: readonly QueryNode[]): void;
}

export class Run {
	/** The context item that the caller has given. */
	focus: Item | undefined = undefined;
	/** The values of the global variables, by their numbers. */
	globals: unknown[] = [];
	/** Those of them that hold only for the present context item, and how often such a one has been read. */
	changing: Set<number> | undefined = undefined;
	changingReads = 0;
	/** What the optimizations keep, by the number of each place that keeps something. */
	kept: unknown[] = [];
	/** Counts what makes an expression unfit to be kept: new nodes, updates and effects. */
	effects = 0;
	/** The constructor whose content is being worked out, and which may take the nodes made for it. */
	owner = SHARED;
	updates: Update[] = [];
	/** What the updates of the query's body have made of each tree. */
	changedTrees: ReadonlyMap<QueryNode, QueryNode> | undefined = undefined;
	/** Stays the same for as long as no tree can have changed. */
	trees: object = this;
	hasStarted = false;
	private steps = STEPS_PER_CHECK;
	private resumedAt = 0;
	/** The milliseconds of work before the last pause. */
	private spent = 0;
	private latest: RunContext | undefined = undefined;
	private contexts: Map<StaticContext, RunContext> | undefined = undefined;

	constructor(
		readonly environment: Environment,
		readonly surroundings: Surroundings,
		readonly heap = new HeapGuard(environment.limits),
	) {
		this.resume();
	}

	/** Every loop and every call comes by here. */
	spend(steps: number): void {
		this.steps -= steps;
		if (this.steps < 0) this.check();
	}

	/** The time that a reader takes between two chunks is not the query's. */
	pause(): void {
		this.spent += performance.now() - this.resumedAt;
	}

	resume(): void {
		this.resumedAt = performance.now();
		this.heap.enter();
	}

	/** Drops all that has been worked out from trees, since one may have changed. */
	forgetTrees(): void {
		this.trees = {};
		this.kept = [];
	}

	build(tree: TreeSource, location?: Location): QueryNode {
		this.effects++;
		return this.surroundings.buildLive(tree, location) ?? rootOfTable(buildTable(tree), location);
	}

	prefixesOf({ resolvePrefix }: StaticContext): PrefixResolver {
		return (prefix) => resolvePrefix(prefix, (one) => this.surroundings.namespaceOf(one));
	}

	contextFor(statics: StaticContext): RunContext {
		if (this.latest?.statics === statics) return this.latest;
		if (this.latest) {
			this.contexts ??= new Map();
			this.contexts.set(this.latest.statics, this.latest);
		}
		this.latest = this.contexts?.get(statics) ?? new RunContext(this, statics);
		return this.latest;
	}

	private check(): void {
		this.steps = STEPS_PER_CHECK;
		const { milliseconds = Number.POSITIVE_INFINITY } = this.environment.limits;
		if (this.spent + performance.now() - this.resumedAt > milliseconds) {
			const limit = describeLimit('milliseconds', milliseconds);
			throw new LimitError('XPDY0130', `The query has run for longer than ${limit}.`);
		}
		this.heap.enter();
		requireRoom(0);
	}
}

/** The run, and then a slot for each variable and focus of one function. */
export type Frame = unknown[];

export function runOf(frame: Frame): Run {
	return frame[0] as Run;
}

export type Evaluate = (frame: Frame) => Sequence;
