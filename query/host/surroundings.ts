// What a run gets from the program that has started it: variables, nodes and functions.

import type { Guest, HostCall } from '../../engine/guest.js';
import type { HostLibrary } from '../../engine/host-library.js';
import { typedItemsIn } from '../../engine/types.js';
import type { Environment } from '../../functions/context/environment.js';
import { DomBuilder } from '../../src/model/dom-builder.js';
import { type Item, type NodeItem, toValue } from '../../src/model/items.js';
import { domTree, type TreeNode } from '../../src/model/tree.js';
import { HostNodes } from '../nodes/host-node.js';
import type { QueryNode } from '../nodes/node.js';
import type { QueryOptions } from '../options.js';
import { type Moment, now, Run, type Surroundings } from '../runtime/run.js';
import { listOf, plainValue, type Sequence } from '../runtime/sequences.js';
import { DomExchange } from './dom-exchange.js';
import { fitted, javaScriptReader } from './from-javascript.js';
import { navigatorFor } from './navigators.js';
import { toJavaScript } from './to-javascript.js';

/** What only the command, the conformance runner and the methods of a compiled query give. */
export interface RunExtras {
	readonly variables?: ReadonlyMap<string, readonly Item[]>;
	readonly trace?: (message: string) => void;
	readonly moment?: Moment;
	/** The evaluation of the engine's that a script has been started in. */
	readonly hostCall?: HostCall;
}

/** By default fn:trace would write to standard output, into the result of the command. */
export function traceToConsole(message: string): void {
	console.error(message);
}

export class HostSurroundings implements Surroundings {
	readonly run: Run;
	readonly moment: Moment;
	readonly trace: (message: string) => void;
	private readonly hostNodes: HostNodes;
	private readonly nodes: DomExchange;
	private readonly readJavaScript: (value: unknown) => Item | null;
	private openedGuest: Guest | undefined = undefined;

	constructor(
		environment: Environment,
		private readonly library: HostLibrary,
		private readonly hostModules: ReadonlySet<string>,
		private readonly options: QueryOptions,
		private readonly extras: RunExtras,
	) {
		const { hostCall } = extras;
		this.moment = extras.moment ?? now();
		this.trace = extras.trace ?? hostCall?.trace ?? traceToConsole;
		this.run = new Run(environment, this);
		const tree = library.treeOf(this.facade);
		const factory = hostCall?.nodesFactory ?? options.nodesFactory;
		this.hostNodes = new HostNodes(navigatorFor(tree, this.facade, () => library.standardFacade));
		this.nodes = new DomExchange(
			this.hostNodes,
			() => new DomBuilder(factory, options.contextItem, tree !== domTree),
		);
		this.readJavaScript = javaScriptReader((node) => this.nodes.fromHost(node));
	}

	hostNode(node: TreeNode): QueryNode {
		return this.nodes.fromHost(node);
	}

	contextItem(): Item | undefined {
		const ofCall = this.extras.hostCall && this.guest.focus();
		return ofCall ?? listOf(this.fromHost(this.options.contextItem))[0];
	}

	variable(name: string, atomicType: string | undefined): Sequence | undefined {
		const items = this.extras.variables?.get(name);
		if (items !== undefined) return toValue(items);
		const ofCall = this.extras.hostCall && this.guest.variable(name);
		if (ofCall !== undefined) return fitted(toValue(ofCall), atomicType);
		const { variables } = this.options;
		const given = variables && Object.hasOwn(variables, name) ? variables[name] : undefined;
		return given === undefined ? undefined : fitted(this.fromHost(given), atomicType);
	}

	callHost(callee: object, args: readonly Sequence[]): Sequence {
		return toValue(this.guest.call(callee, args.map(plainValue)));
	}

	toJavaScript(item: Item): unknown {
		const exports = {
			node: (node: NodeItem) => this.nodes.toHost(node as QueryNode),
			duration: (atomic: Item) => this.guest.valueOf(atomic),
		};
		return toJavaScript(item, exports, this.run.environment.limits.depth);
	}

	/** The engine is not started unless the query needs it. */
	get guest(): Guest {
		const { run, nodes, options, extras, trace } = this;
		this.openedGuest ??= this.library.open({
			environment: run.environment,
			evaluation: run,
			hostCall: extras.hostCall,
			hostModules: this.hostModules,
			options: { ...options, domFacade: this.facade, logger: { trace } },
			isExported: (node) => nodes.isExported(node),
			fromHost: (node) => nodes.fromHost(node),
			fromEngine: (path, tree) => nodes.fromEngine(path, tree),
			toHost: (item) => nodes.toHost(item as QueryNode),
			context: run.contextFor(run.environment.staticContext),
		});
		return this.openedGuest;
	}

	private get facade(): object | null | undefined {
		return this.extras.hostCall?.domFacade ?? this.options.domFacade;
	}

	private fromHost(value: unknown): Sequence {
		const typed = typedItemsIn(value);
		return typed === undefined ? this.readJavaScript(value) : toValue(this.guest.readAll(typed));
	}
}
