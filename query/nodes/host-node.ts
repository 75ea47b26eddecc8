// A node of a host's DOM, which is read live, one step at a time. What is noted about it holds only
// until the host is next called.

import {
	ATTRIBUTE_NODE,
	DOCUMENT_NODE,
	declaredPrefix,
	ELEMENT_NODE,
	isText,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { declarationsIn, joinedText, kindOfDom, nameOfDom } from './dom-copies.js';
import { ANY_NODE, hasKind, hasName, type StepFilter } from './filters.js';
import {
	type Declaration,
	NO_NODES,
	type Notes,
	newTreeNumber,
	QueryNode,
	type Visit,
} from './node.js';

/** The steps through a DOM. A bucket lets a facade pass over what the step does not want. */
export interface Navigator {
	readonly tree: Tree;
	child(node: TreeNode, bucket: string | null, isLast: boolean): TreeNode | null | undefined;
	sibling(node: TreeNode, bucket: string | null, isBefore: boolean): TreeNode | null | undefined;
	attributes(element: TreeNode, bucket: string | null): ArrayLike<TreeNode>;
	parent(node: TreeNode, bucket: string | null): TreeNode | null | undefined;
	/** Drops whatever it has kept. */
	forget(): void;
}

/** Siblings that are this near are put in order by walking from one to the other. */
const NEAR = 16;

/** A host's node keeps its number from run to run. */
const numbers = new WeakMap<TreeNode, number>();

export function numberOfDom(node: TreeNode): number {
	const number = numbers.get(node) ?? newTreeNumber();
	numbers.set(node, number);
	return number;
}

/** The host's nodes that one run has met. */
export class HostNodes {
	/** Counts the times that the DOM may have changed. */
	epoch = 0;
	private readonly known = new Map<TreeNode, HostNode>();

	constructor(readonly navigator: Navigator) {}

	get isEmpty(): boolean {
		return this.known.size === 0;
	}

	forget(): void {
		this.epoch++;
		this.navigator.forget();
	}

	/** Text is known by the first of its pieces. `parent` is given if a step has just come from there. */
	nodeFor(source: TreeNode, parent?: TreeNode): HostNode {
		let first = source;
		while (isText(first.nodeType)) {
			const before = this.navigator.sibling(first, null, true);
			if (!before || !isText(before.nodeType)) break;
			first = before;
		}
		let node = this.known.get(first);
		if (node === undefined) {
			node = new HostNode(this, first);
			this.known.set(first, node);
		}
		if (parent !== undefined) node.noteParent(parent);
		return node;
	}

	/** Undefined for what is no node of the data model, or does not pass. */
	passing(
		source: TreeNode,
		filter: StepFilter,
		parent: TreeNode | undefined,
	): HostNode | undefined {
		const kind = kindOfDom(source);
		if (!hasKind(filter, kind) || !hasName(filter, nameOfDom(source))) return undefined;
		const node = this.nodeFor(source, parent);
		const { tree } = this.navigator;
		return kind === TEXT_NODE && tree.data(source) === '' && node.stringValue === ''
			? undefined
			: node;
	}
}

export class HostNode extends QueryNode {
	readonly kind: number;
	readonly prefix: string;
	readonly localName: string;
	readonly namespaceURI: string;
	/** In which the following were noted. */
	private epoch: number;
	private parentSource: TreeNode | null | undefined = undefined;
	private parentNode: HostNode | undefined = undefined;
	private ownNotes: (Notes & { ranks?: Map<TreeNode, number> }) | undefined = undefined;

	constructor(
		readonly nodes: HostNodes,
		readonly source: TreeNode,
	) {
		super();
		const name = nameOfDom(source);
		this.kind = kindOfDom(source);
		this.prefix = name.prefix;
		this.localName = name.localName;
		this.namespaceURI = name.namespaceURI;
		this.epoch = nodes.epoch;
	}

	/** More than one only of text. */
	get pieces(): TreeNode[] {
		const pieces = [this.source];
		if (this.kind !== TEXT_NODE) return pieces;
		const { navigator } = this.nodes;
		let next = navigator.sibling(this.source, null, false);
		for (; next && isText(next.nodeType); next = navigator.sibling(next, null, false))
			pieces.push(next);
		return pieces;
	}

	override get node(): TreeNode {
		const pieces = this.kind === TEXT_NODE ? this.pieces : NO_NODES;
		if (pieces.length <= 1) return this.source;
		return Object.assign(joinedText(pieces, this.nodes.navigator.tree), { parent: this.parent });
	}

	override get tree(): Tree {
		const { tree } = this.nodes.navigator;
		if (this.kind !== TEXT_NODE) return tree;
		return {
			...tree,
			data: (node) => (node instanceof QueryNode ? node.stringValue : tree.data(node)),
			parent: (node) => tree.parent(node instanceof QueryNode ? this.source : node),
		};
	}

	override get stringValue(): string {
		if (this.kind !== TEXT_NODE) return super.stringValue;
		return this.pieces.map(this.nodes.navigator.tree.data).join('');
	}

	get parent(): HostNode | null {
		const { source, nodes } = this;
		this.refresh();
		if (this.parentSource === undefined) {
			this.parentSource = nodes.navigator.tree.parent(source) ?? source.ownerElement ?? null;
		}
		if (this.parentSource === null) return null;
		this.parentNode ??= nodes.nodeFor(this.parentSource);
		return this.parentNode;
	}

	override parentIn(bucket: string | null): HostNode | null {
		if (bucket === null || this.kind === ATTRIBUTE_NODE) return this.parent;
		const source = this.nodes.navigator.parent(this.source, bucket);
		if (!source) return null;
		this.noteParent(source);
		return this.parent;
	}

	get treeNumber(): number {
		return numberOfDom(this.source);
	}

	get attributes(): readonly HostNode[] {
		return this.attributesThatPass(ANY_NODE);
	}

	get declarations(): readonly Declaration[] | undefined {
		const { tree } = this.nodes.navigator;
		return this.kind === ELEMENT_NODE
			? declarationsIn(tree.attributes(this.source), tree)
			: undefined;
	}

	/** Whoever needs it reads the DOM. */
	get doctype(): undefined {
		return undefined;
	}

	get notes(): Notes | undefined {
		this.refresh();
		return this.ownNotes;
	}

	note(): Notes & { ranks?: Map<TreeNode, number> } {
		this.refresh();
		this.ownNotes ??= {};
		return this.ownNotes;
	}

	noteParent(parent: TreeNode): void {
		this.refresh();
		if (this.parentSource !== parent) this.parentNode = undefined;
		this.parentSource = parent;
	}

	isWide(count: number): boolean {
		return ((this.source as { childNodes?: ArrayLike<unknown> }).childNodes?.length ?? 0) >= count;
	}

	child(filter: StepFilter, isLast: boolean): HostNode | null {
		const { source, kind, nodes } = this;
		if (kind !== ELEMENT_NODE && kind !== DOCUMENT_NODE) return null;
		return this.nearest(
			nodes.navigator.child(source, filter.bucket, isLast),
			filter,
			isLast,
			source,
		);
	}

	sibling(filter: StepFilter, isBefore: boolean): HostNode | null {
		const edge =
			this.kind === TEXT_NODE && !isBefore ? (this.pieces.at(-1) as TreeNode) : this.source;
		this.refresh();
		const next = this.nodes.navigator.sibling(edge, filter.bucket, isBefore);
		return this.nearest(next, filter, isBefore, this.parentSource ?? undefined);
	}

	override attributesThatPass(filter: StepFilter): readonly HostNode[] {
		const { source, nodes } = this;
		if (this.kind !== ELEMENT_NODE) return NO_NODES;
		const all = nodes.navigator.attributes(source, filter.bucket);
		const found: HostNode[] = [];
		for (let index = 0; index < all.length; index++) {
			const node =
				declaredPrefix(all[index]) === undefined && nodes.passing(all[index], filter, source);
			if (node) found.push(node);
		}
		return found;
	}

	/** Only what passes gets an object. */
	override walkDescendants(filter: StepFilter, visit: Visit): boolean {
		if (!this.isParent) return false;
		const { nodes } = this;
		const { navigator } = nodes;
		const bucket = filter.kinds >> TEXT_NODE === 0 ? 'type-1' : null;
		const above = [this.source];
		let last: HostNode | undefined;
		for (let source = navigator.child(this.source, bucket, false); ; ) {
			while (!source && above.length > 1)
				source = navigator.sibling(above.pop() as TreeNode, bucket, false);
			if (!source) return false;
			const node = nodes.passing(source, filter, above[above.length - 1]);
			if (node !== undefined && node !== last && visit(node)) return true;
			last = node;
			if (source.nodeType === ELEMENT_NODE) {
				above.push(source);
				source = navigator.child(source, bucket, false);
			} else source = navigator.sibling(source, bucket, false);
		}
	}

	compareToSibling(other: HostNode): number {
		const { navigator } = this.nodes;
		const parent = this.parent as HostNode;
		if (this.kind === ATTRIBUTE_NODE || other.kind === ATTRIBUTE_NODE) {
			const { attributes } = parent;
			const rank = (node: HostNode): number =>
				attributes.indexOf(node) + 1 || attributes.length + 1;
			return rank(this) - rank(other);
		}
		const notes = parent.note();
		if (notes.ranks === undefined) {
			let one: TreeNode | null | undefined = this.source;
			let two: TreeNode | null | undefined = other.source;
			for (let steps = 0; steps < NEAR; steps++) {
				one = navigator.sibling(one, null, false);
				two = navigator.sibling(two, null, false);
				if (one === other.source || !two) return -1;
				if (two === this.source || !one) return 1;
			}
			notes.ranks = new Map();
			let source = navigator.child(parent.source, null, false);
			for (; source; source = navigator.sibling(source, null, false))
				notes.ranks.set(source, notes.ranks.size);
		}
		return (notes.ranks.get(this.source) ?? 0) - (notes.ranks.get(other.source) ?? 0);
	}

	private refresh(): void {
		if (this.epoch === this.nodes.epoch) return;
		this.epoch = this.nodes.epoch;
		this.parentSource = this.parentNode = this.ownNotes = undefined;
	}

	private nearest(
		first: TreeNode | null | undefined,
		filter: StepFilter,
		isBefore: boolean,
		parent: TreeNode | undefined,
	): HostNode | null {
		const { nodes } = this;
		for (
			let source = first;
			source;
			source = nodes.navigator.sibling(source, filter.bucket, isBefore)
		) {
			const node = nodes.passing(source, filter, parent);
			if (node !== undefined) return node;
		}
		return null;
	}
}
