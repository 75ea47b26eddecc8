// What a run gets from the program that has started it: variables, nodes and functions.

import type { Guest, HostFunction } from '../../engine/guest.js';
import type { HostCall, HostNames } from '../../engine/host-call.js';
import type { HostLibrary } from '../../engine/host-library.js';
import type { HostUpdate } from '../../engine/module-updates.js';
import { typedItemsIn } from '../../engine/types.js';
import type { CallContext } from '../../functions/context/call-context.js';
import type { Environment } from '../../functions/context/environment.js';
import { type DocumentWriter, DomBuilder } from '../../src/model/dom-builder.js';
import { type Item, NodeItem, toValue } from '../../src/model/items.js';
import { listOf, plainValue, type Sequence } from '../../src/model/sequences.js';
import { domTree, TEXT_NODE, type Tree, type TreeNode } from '../../src/model/tree.js';
import { HostNode, HostNodes } from '../nodes/host-node.js';
import type { QueryNode } from '../nodes/node.js';
import type { QueryOptions } from '../options.js';
import { type Moment, now, Run, type Surroundings } from '../runtime/run.js';
import { DomExchange } from './dom-exchange.js';
import { fitted, javaScriptReader } from './from-javascript.js';
import { navigatorFor } from './navigators.js';
import { type Exports, toJavaScript } from './to-javascript.js';

/** What only the command, the conformance runner, scripts and stand-ins for the engine's calls give. */
export interface RunExtras {
	readonly variables?: ReadonlyMap<string, readonly Item[]>;
	readonly trace?: (message: string) => void;
	readonly moment?: Moment;
	/** In place of the option `namespaceResolver`. */
	readonly names?: HostNames;
	readonly documentWriter?: DocumentWriter | undefined;
	readonly xmlSerializer?: { serializeToString(node: TreeNode): string } | undefined;
	/** The evaluation of the engine's that a script has been started in. */
	readonly hostCall?: HostCall;
}

/** By default fn:trace would write to standard output, into the result of the command. */
export function traceToConsole(message: string): void {
	console.error(message);
}

/** A small expression needs few of its parts, so they are made when they are first used. */
export class HostSurroundings implements Surroundings {
	readonly run: Run;
	readonly trace: (message: string) => void;
	readonly hostCall: HostCall | undefined;
	readonly domFacade: object | null | undefined;
	readonly documentWriter: DocumentWriter | undefined;
	private readonly hostNodes: HostNodes;
	private startedAt: Moment | undefined;
	private exchange: DomExchange | undefined = undefined;
	private domBuilder: DomBuilder | undefined = undefined;
	private readJavaScript: ((value: unknown) => Item | null) | undefined = undefined;
	private openedGuest: Guest | undefined = undefined;

	constructor(
		readonly environment: Environment,
		private readonly library: HostLibrary,
		readonly hostModules: ReadonlySet<string>,
		private readonly options: QueryOptions,
		private readonly extras: RunExtras,
	) {
		const { hostCall } = extras;
		this.hostCall = hostCall;
		this.startedAt = extras.moment;
		this.trace = extras.trace ?? hostCall?.trace ?? traceToConsole;
		this.domFacade = hostCall?.domFacade ?? options.domFacade;
		this.documentWriter = hostCall?.documentWriter ?? extras.documentWriter;
		this.run = new Run(environment, this);
		this.hostNodes = new HostNodes(
			navigatorFor(library.treeOf(this.domFacade), this.domFacade, library),
		);
	}

	get moment(): Moment {
		this.startedAt ??= now();
		return this.startedAt;
	}

	get hasHostNodes(): boolean {
		return !this.hostNodes.isEmpty;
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

	namespaceOf(prefix: string): string | undefined {
		return (this.extras.names ?? this.options).namespaceResolver?.(prefix) ?? undefined;
	}

	textOf(node: QueryNode): string | undefined {
		return this.extras.xmlSerializer?.serializeToString(this.toHost(node));
	}

	hostNode(node: TreeNode): QueryNode {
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
		return ofCall ?? listOf(this.fromHost(this.options.contextItem))[0];
	}

	variable(name: string, atomicType: string | undefined): Sequence | undefined {
		const items = this.extras.variables?.get(name);
		if (items !== undefined) return toValue(items);
		const ofCall = this.hostCall && this.guest.variable(name);
		if (ofCall !== undefined) return fitted(toValue(ofCall), atomicType);
		const { variables } = this.options;
		const given = variables && Object.hasOwn(variables, name) ? variables[name] : undefined;
		return given === undefined ? undefined : fitted(this.fromHost(given), atomicType);
	}

	callHost(callee: HostFunction, args: readonly Sequence[]): Sequence {
		try {
			return toValue(this.guest.call(callee, args.map(plainValue)));
		} finally {
			this.noteHostAction();
		}
	}

	updatesOf(callee: HostFunction, args: readonly Sequence[]): readonly HostUpdate[] {
		return this.guest.updatesOf(callee, args.map(plainValue));
	}

	/** The host has run, and may have changed its DOM. */
	noteHostAction(): void {
		if (!this.hasHostNodes) return;
		this.hostNodes.forget();
		this.run.forgetTrees();
	}

	/** `exactly` gives a bigint where a number would lose digits. */
	toJavaScript(item: Item, exactly: boolean): unknown {
		const exports: Exports = {
			node: (node) => this.toHost(node),
			duration: (atomic) => this.guest.valueOf(atomic),
			integer: (value) => (exactly ? value : Number(value)),
		};
		return toJavaScript(item, exports, this.environment.limits.depth);
	}

	/** Text comes in the pieces that the host's DOM has. */
	allToJavaScript(items: readonly Item[], exactly: boolean): unknown[] {
		const values: unknown[] = [];
		for (const item of items) {
			if (item instanceof NodeItem) for (const piece of this.piecesOf(item)) values.push(piece);
			else values.push(this.toJavaScript(item, exactly));
		}
		return values;
	}

	private fromHost(value: unknown): Sequence {
		if ((value as TreeNode | null | undefined)?.nodeType) return this.hostNode(value as TreeNode);
		const typed = typedItemsIn(value);
		if (typed !== undefined) return toValue(this.guest.readAll(typed));
		this.readJavaScript ??= javaScriptReader((node) => this.hostNode(node));
		return this.readJavaScript(value);
	}
}
