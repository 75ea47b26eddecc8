// Steps through a host's DOM: by its own links, through its facade, or in its lists of children.

import { messageOf, XPathError } from '../../src/errors.js';
import {
	DOCUMENT_NODE,
	domTree,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import type { Navigator } from '../nodes/host-node.js';
import { isStackOverflow } from '../syntax/site.js';

type Link = 'firstChild' | 'lastChild' | 'nextSibling' | 'previousSibling' | 'parentNode';

interface LinkedNode extends TreeNode, Partial<Record<Link, LinkedNode | null>> {
	readonly content?: LinkedNode;
}

const STEPS = ['getFirstChild', 'getLastChild', 'getNextSibling', 'getPreviousSibling'] as const;

type Facade = Record<
	(typeof STEPS)[number] | 'getParentNode',
	(node: TreeNode, bucket: string | null) => TreeNode | null
> &
	Record<
		'getChildNodes' | 'getAllAttributes',
		(node: TreeNode, bucket: string | null) => TreeNode[]
	>;

/** For nodes without links. */
class ListNavigator implements Navigator {
	private places:
		| Map<TreeNode, readonly [siblings: readonly TreeNode[], index: number]>
		| undefined = undefined;

	constructor(readonly tree: Tree) {}

	child(node: TreeNode, _: string | null, isLast: boolean): TreeNode | null | undefined {
		return this.list(node).at(isLast ? -1 : 0);
	}

	sibling(node: TreeNode, _: string | null, isBefore: boolean): TreeNode | null | undefined {
		const parent = this.places?.has(node) ? undefined : this.tree.parent(node);
		if (parent) this.list(parent);
		const [siblings, index] = this.places?.get(node) ?? [[], 0];
		return siblings[isBefore ? index - 1 : index + 1];
	}

	attributes(element: TreeNode, _: string | null): ArrayLike<TreeNode> {
		return this.tree.attributes(element);
	}

	parent(node: TreeNode, _: string | null): TreeNode | null | undefined {
		return this.tree.parent(node);
	}

	forget(): void {
		this.places = undefined;
	}

	/** Its children, whose places are noted. */
	private list(parent: TreeNode): readonly TreeNode[] {
		const children = Array.from(this.tree.children(parent));
		this.places ??= new Map();
		for (const [index, child] of children.entries()) this.places.set(child, [children, index]);
		return children;
	}
}

/** xmldom keeps the XML declaration, and the space around the root element, as nodes. */
function contentFrom(
	first: LinkedNode | null | undefined,
	link: Link,
): LinkedNode | null | undefined {
	let node = first;
	while (node && (node.nodeType === TEXT_NODE || node.target === 'xml')) {
		const { parentNode } = node;
		if (parentNode?.nodeType !== DOCUMENT_NODE || !('documentElement' in parentNode)) break;
		node = node[link];
	}
	return node;
}

class DomNavigator extends ListNavigator {
	override child(
		node: LinkedNode,
		bucket: string | null,
		isLast: boolean,
	): TreeNode | null | undefined {
		// An HTML DOM keeps the children of a template apart.
		const holder = node.localName === 'template' && node.content?.firstChild ? node.content : node;
		const child = isLast ? holder.lastChild : holder.firstChild;
		if (child === undefined) return super.child(node, bucket, isLast);
		return node.nodeType === DOCUMENT_NODE
			? contentFrom(child, isLast ? 'previousSibling' : 'nextSibling')
			: child;
	}

	override sibling(
		node: LinkedNode,
		bucket: string | null,
		isBefore: boolean,
	): TreeNode | null | undefined {
		const next = isBefore ? node.previousSibling : node.nextSibling;
		if (next === undefined) return super.sibling(node, bucket, isBefore);
		return contentFrom(next, isBefore ? 'previousSibling' : 'nextSibling');
	}
}

/** Whatever a facade throws is the host's own error, and has no code. */
function guarded<Result>(read: () => Result): Result {
	try {
		return read();
	} catch (cause) {
		if (cause instanceof XPathError || isStackOverflow(cause)) throw cause;
		throw new XPathError('FOER0000', `The domFacade has failed: ${messageOf(cause)}`, { cause });
	}
}

/** A step that the facade does not have is taken in its lists of children. */
class FacadeNavigator extends ListNavigator {
	private readonly steps: Partial<Facade>;

	constructor(
		tree: Tree,
		private readonly facade: Facade,
		standard: Facade,
	) {
		super({
			children: (node) => guarded(() => tree.children(node)),
			attributes: (node) => guarded(() => tree.attributes(node)),
			data: (node) => guarded(() => tree.data(node)),
			parent: (node) => guarded(() => tree.parent(node)),
		});
		const hasOnlyOwnLists =
			facade.getChildNodes !== standard.getChildNodes &&
			STEPS.every((name) => facade[name] === standard[name]);
		this.steps = hasOnlyOwnLists ? {} : facade;
	}

	override child(
		node: TreeNode,
		bucket: string | null,
		isLast: boolean,
	): TreeNode | null | undefined {
		const step = isLast ? 'getLastChild' : 'getFirstChild';
		return this.steps[step]
			? guarded(() => this.facade[step](node, bucket))
			: super.child(node, bucket, isLast);
	}

	override sibling(
		node: TreeNode,
		bucket: string | null,
		isBefore: boolean,
	): TreeNode | null | undefined {
		const step = isBefore ? 'getPreviousSibling' : 'getNextSibling';
		return this.steps[step]
			? guarded(() => this.facade[step](node, bucket))
			: super.sibling(node, bucket, isBefore);
	}

	override attributes(element: TreeNode, bucket: string | null): ArrayLike<TreeNode> {
		return guarded(() => this.facade.getAllAttributes(element, bucket));
	}

	override parent(node: TreeNode, bucket: string | null): TreeNode | null | undefined {
		return guarded(() => this.facade.getParentNode(node, bucket));
	}
}

/** `tree` reads through the facade. */
export function navigatorFor(
	tree: Tree,
	facade: object | null | undefined,
	engine: { readonly standardFacade: object },
): Navigator {
	return tree === domTree
		? new DomNavigator(tree)
		: new FacadeNavigator(tree, facade as Facade, engine.standardFacade as Facade);
}
