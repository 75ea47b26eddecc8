// What a run gets from the program that has started it: variables, nodes and functions.

import type { Guest, HostFunction } from '../../engine/guest.js';
import type { HostCall, HostNames } from '../../engine/host-call.js';
import type { HostLibrary } from '../../engine/host-library.js';
import type { HostUpdate } from '../../engine/module-updates.js';
import { typedItemsIn } from '../../engine/types.js';
import type { CallContext } from '../../functions/context/call-context.js';
import type { Environment } from '../../functions/context/environment.js';
import { toJavaScript } from '../../functions/values/to-javascript.js';
import type { HeapGuard } from '../../src/heap.js';
import { type DocumentWriter, DomBuilder } from '../../src/model/dom-builder.js';
import type { Value } from '../../src/model/items.js';
import { type Item, NodeItem, toValue } from '../../src/model/items.js';
import { listOf, plainValue, type Sequence } from '../../src/model/sequences.js';
import type { Location } from '../../src/model/source-form.js';
import { domTree, TEXT_NODE, type Tree, type TreeNode } from '../../src/model/tree.js';
import { detached, type TreeSource } from '../../src/model/tree-events.js';
import { Deliveries, type QueryFileSystem } from '../deliveries.js';
import type { Message } from '../messages.js';
import { toConsole } from '../messages.js';
import { HostNode, HostNodes } from '../nodes/host-node.js';
import type { QueryNode } from '../nodes/node.js';
import type { QueryOptions } from '../options.js';
import { type Moment, Run, type Surroundings } from '../runtime/run.js';
import type { Waiter } from '../runtime/waiting.js';
import { ofHost } from '../syntax/site.js';
import type { Type } from '../types/subtyping.js';
import { DomExchange } from './dom-exchange.js';
import { fitted, hostValue, isHostNode } from './from-javascript.js';
import { LiveTrees } from './live-trees.js';
import { navigatorFor } from './navigators.js';

/** What only the command, the conformance runner, scripts and stand-ins for the engine's calls give. */
export interface RunExtras {
	readonly variables?: ReadonlyMap<string, readonly Item[]>;
	/** fontoxpath's `logger`, which gets fn:trace in the engine's form. */
	readonly logger?: (text: string) => void;
	/** Variables that nobody else defines, and whose values may change with the context item. */
	readonly changing?: (name: string) => Sequence | undefined;
	readonly noteGuess?: Environment['noteGuess'];
	readonly waiter?: Waiter;
	/** That of the job that the run is a part of. */
	readonly heap?: HeapGuard;
	readonly deliveries?: Deliveries;
	/** In place of the option `namespaceResolver`. */
	readonly names?: HostNames;
	readonly documentWriter?: DocumentWriter | undefined;
	readonly xmlSerializer?: { serializeToString(node: TreeNode): string } | undefined;
	/** The evaluation of the engine's that a script has been started in. */
	readonly hostCall?: HostCall;
}

/** A small expression needs few of its parts, so they are made when they are first used. */
export class HostSurroundings implements Surroundings {
	readonly run: Run;
	readonly logger: ((text: string) => void) | undefined;
	readonly hostCall: HostCall | undefined;
	readonly domFacade: object | null | undefined;
	readonly documentWriter: DocumentWriter | undefined;
	private readonly hostNodes: HostNodes;
	readonly waiter: Waiter | undefined;
	readonly hostModules: ReadonlySet<string>;
	private startedAt: Moment | undefined = undefined;
	private ownDeliveries: Deliveries | undefined = undefined;
	private live: LiveTrees | undefined = undefined;
	private exchange: DomExchange | undefined = undefined;
	private domBuilder: DomBuilder | undefined = undefined;

	private openedGuest: Guest | undefined = undefined;

	constructor(
		readonly environment: Environment,
		private readonly library: HostLibrary,
		private readonly query: {
			readonly hostModules: ReadonlySet<string>;
			readonly passesNodes: boolean;
		},
		private readonly options: QueryOptions,
		private readonly extras: RunExtras,
	) {
		const { hostCall } = extras;
		this.hostCall = hostCall;
		this.waiter = extras.waiter;
		this.hostModules = query.hostModules;
		this.logger = extras.logger ?? (options.onMessage ? undefined : hostCall?.trace);
		this.domFacade = hostCall?.domFacade ?? options.domFacade;
		this.documentWriter = hostCall?.documentWriter ?? extras.documentWriter;
		this.run = new Run(environment, this, extras.heap);
		this.hostNodes = new HostNodes(
			navigatorFor(library.treeOf(this.domFacade), this.domFacade, library),
		);
	}

	get moment(): Moment {
		this.startedAt ??= { time: Date.now(), seed: Math.random() };
		return this.startedAt;
	}

	get fileSystem(): QueryFileSystem | undefined {
		return this.options.fileSystem;
	}

	get deliveries(): Deliveries {
		this.ownDeliveries ??= this.extras.deliveries ?? new Deliveries(this.options);
		return this.ownDeliveries;
	}

	get hasHostNodes(): boolean {
		return !this.hostNodes.isEmpty && !this.live?.isWatched;
	}

	get currentContext(): unknown {
		return this.hostCall?.currentContext ?? this.options.currentContext;
	}

	get builder(): DomBuilder {
		const { hostCall, options, documentWriter } = this;
		const mustSeeEachNode =
			this.hostNodes.navigator.tree !== domTree || documentWriter !== undefined;
		this.domBuilder ??= new DomBuilder(
			hostCall?.nodesFactory ?? options.nodesFactory,
			options.contextItem,
			mustSeeEachNode,
			documentWriter,
		);
		return this.domBuilder;
	}

	get context(): CallContext {
		return this.run.contextFor(this.environment.staticContext);
	}

	get nodes(): DomExchange {
		this.exchange ??= new DomExchange(this.hostNodes, () => this.builder);
		return this.exchange;
	}

	/** The engine is not started unless the query needs it. */
	get guest(): Guest {
		this.openedGuest ??= this.library.open(this);
		return this.openedGuest;
	}

	send(message: Message): void {
		(this.options.onMessage ?? toConsole)(message);
		this.run.heap.enter();
	}

	/** For fn:trace in the host's modules, which the engine writes. */
	trace(text: string): void {
		if (this.logger) this.logger(text);
		else this.send({ kind: 'trace', text, label: undefined, place: undefined });
	}

	changingVariable(name: string): Sequence | undefined {
		return this.extras.changing?.(name);
	}

	namespaceOf(prefix: string): string | undefined {
		return (this.extras.names ?? this.options).namespaceResolver?.(prefix) ?? undefined;
	}

	textOf(node: QueryNode): string | undefined {
		return this.extras.xmlSerializer?.serializeToString(this.toHost(node));
	}

	buildLive(tree: TreeSource, location: Location | undefined): QueryNode | undefined {
		if (!this.query.passesNodes || !this.builder.makesSlimdom) return undefined;
		this.live ??= new LiveTrees(!this.hostNodes.isEmpty);
		return this.hostNodes.nodeFor(this.live.build(tree, location));
	}

	hostNode(node: TreeNode): QueryNode {
		this.live?.meet(node);
		return this.exchange?.fromHost(node) ?? this.hostNodes.nodeFor(node);
	}

	isExported(node: TreeNode): boolean {
		return this.exchange?.isExported(node) ?? false;
	}

	fromEngine(path: readonly TreeNode[], tree: Tree): QueryNode {
		return this.nodes.fromEngine(path, tree);
	}

	/** Where one node must stand for text in pieces, that is a new one with all of it. */
	toHost(node: NodeItem): TreeNode {
		return node instanceof HostNode && node.kind !== TEXT_NODE
			? node.source
			: this.nodes.toHost(node as QueryNode);
	}

	/** More than one only for text that the host's DOM has in pieces. */
	piecesOf(node: NodeItem): readonly TreeNode[] {
		return node instanceof HostNode ? node.pieces : [this.toHost(node)];
	}

	forgetCopies(nodes: readonly QueryNode[]): void {
		this.exchange?.forget(nodes);
	}

	contextItem(): Item | undefined {
		const ofCall = this.hostCall && this.guest.focus();
		return ofCall ?? listOf(this.fromJavaScript(this.options.contextItem, 'The context item'))[0];
	}

	variable(name: string, type: Type | undefined): Sequence | undefined {
		const items = this.extras.variables?.get(name);
		if (items !== undefined) return toValue(items);
		const ofCall = this.hostCall && this.guest.variable(name);
		if (ofCall !== undefined) return fitted(toValue(ofCall), type);
		const { variables } = this.options;
		const given =
			variables && Object.hasOwn(variables, name) ? ofHost(() => variables[name]) : undefined;
		return given === undefined
			? undefined
			: fitted(this.fromJavaScript(given, `The variable $${name}`), type);
	}

	callHost(callee: HostFunction, args: readonly Sequence[]): Sequence | Promise<Sequence> {
		try {
			const answer = this.guest.call(callee, args.map(plainValue));
			return Array.isArray(answer)
				? toValue(answer)
				: answer.finally(() => this.noteHostAction()).then(toValue);
		} finally {
			this.noteHostAction();
		}
	}

	updatesOf(callee: HostFunction, args: readonly Sequence[]): readonly HostUpdate[] {
		return this.guest.updatesOf(callee, args.map(plainValue));
	}

	/** The host has run, and may have changed its DOM. */
	noteHostAction(): void {
		this.run.heap.enter();
		if (!this.hasHostNodes) return;
		this.hostNodes.forget();
		this.run.forgetTrees();
	}

	/** `asEngine` gives a number for any integer, and the engine's own object for a duration. */
	toJavaScript(item: Item, asEngine: boolean): unknown {
		return toJavaScript(item, {
			node: (node) => this.toHost(node),
			duration: asEngine ? (atomic) => this.guest.valueOf(atomic) : undefined,
			rounds: asEngine,
			maxDepth: this.environment.limits.depth,
		});
	}

	/** Text comes in the pieces that the host's DOM has. */
	allToJavaScript(items: readonly Item[], asEngine: boolean): unknown[] {
		const values: unknown[] = [];
		for (const item of items) {
			if (item instanceof NodeItem) for (const piece of this.piecesOf(item)) values.push(piece);
			else if (typeof item === 'string') values.push(detached(item));
			else values.push(this.toJavaScript(item, asEngine));
		}
		return values;
	}

	/** `what` names the value in errors. */
	fromJavaScript(value: unknown, what: string): Value {
		if (typeof value === 'string') return value;
		const hasFacade = Boolean(this.domFacade);
		if (isHostNode(value, hasFacade)) return this.hostNode(value);
		const typed = typedItemsIn(value);
		if (typed !== undefined) return toValue(this.guest.readAll(typed));
		return hostValue(value, what, (one) =>
			isHostNode(one, hasFacade) ? this.hostNode(one) : undefined,
		);
	}
}
