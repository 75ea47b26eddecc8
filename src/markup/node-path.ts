import { lexicalName } from '../model/names.js';
import {
	COMMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../model/tree.js';

/** A node, among the children of its parent. */
export type Step = readonly [node: TreeNode, siblings: ArrayLike<TreeNode>];

const MAX_SHOWN_STEPS = 12;

function nodeTest(node: TreeNode): string {
	if (node.nodeType === ELEMENT_NODE) return lexicalName(nameOf(node));
	if (isText(node.nodeType)) return 'text()';
	if (node.nodeType === DOCUMENT_TYPE_NODE) return '!DOCTYPE';
	return node.nodeType === COMMENT_NODE ? 'comment()' : 'processing-instruction()';
}

function describeStep([node, siblings]: Step): string {
	const test = nodeTest(node);
	const alike = Array.from(siblings).filter((sibling) => nodeTest(sibling) === test);
	return alike.length > 1 ? `${test}[${alike.indexOf(node) + 1}]` : test;
}

/** The steps from a node up to the root of its tree. */
export function stepsToRoot(start: TreeNode, tree: Tree): Step[] {
	const steps: Step[] = [];
	for (let node: TreeNode | undefined = start; node !== undefined; ) {
		const parent: TreeNode | null | undefined = tree.parent(node);
		steps.push([node, parent ? tree.children(parent) : [node]]);
		node = parent?.nodeType === ELEMENT_NODE ? parent : undefined;
	}
	return steps;
}

/** `steps` run from the node upwards. */
export function describePath(steps: readonly Step[]): string {
	const shown = steps.slice(0, MAX_SHOWN_STEPS).map(describeStep).reverse();
	return `${steps.length > MAX_SHOWN_STEPS ? '…' : ''}/${shown.join('/')}`;
}
