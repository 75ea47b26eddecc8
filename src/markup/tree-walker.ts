import { tooDeep } from '../limits.js';
import { isWhitespace } from '../model/characters.js';
import {
	COMMENT_NODE,
	declaredPrefix,
	ELEMENT_NODE,
	inScopeNamespaces,
	isDocument,
	isText,
	nameOf,
	PROCESSING_INSTRUCTION_NODE,
	type Tree,
	type TreeNode,
} from '../model/tree.js';
import type { Output, Steps } from '../output/output.js';
import {
	type HeldEvent,
	type MarkupHandler,
	type NamespaceBinding,
	NONE,
	type StartTag,
	startTag,
	type TagAttribute,
	tagAttribute,
} from './events.js';

interface Level {
	/** Undefined at the level where the walk starts. */
	readonly element: TreeNode | undefined;
	readonly children: ArrayLike<TreeNode>;
	index: number;
	readonly outer: Level | undefined;
}

/** Text, a start tag, an end tag (null), or one of the rarer events. */
type Batched = string | StartTag | null | HeldEvent;

/**
 * A large DOM is scattered through memory. In a loop that only reads, the processor waits for many
 * nodes at once, which saves a quarter of the time over reading and writing each in turn.
 */
const BATCH_SIZE = 256;

/** Sends nodes down the pipeline as events, without recursion. */
export class TreeWalker {
	private level: Level | undefined;
	private depth = 0;
	private readonly batch: Batched[] = [];

	constructor(
		private readonly next: MarkupHandler,
		private readonly output: Output,
		private readonly maxDepth: number,
		/** Whether to work out each tag's `hasElementContent`. */
		private readonly looksAhead: boolean,
	) {}

	*walk(node: TreeNode, tree: Tree): Steps {
		const children = isDocument(node.nodeType) ? tree.children(node) : [node];
		this.level = { element: undefined, children, index: 0, outer: undefined };
		for (let count = BATCH_SIZE; count === BATCH_SIZE; ) {
			count = this.readBatch(tree);
			this.sendBatch(count);
			if (this.output.isFull) yield;
		}
	}

	/** Returns the number of events read, which is short of a batch only at the end of the tree. */
	private readBatch(tree: Tree): number {
		const { batch } = this;
		let level = this.level as Level;
		let count = 0;
		while (count < BATCH_SIZE) {
			if (level.index === level.children.length) {
				if (level.outer === undefined) break;
				level = level.outer;
				this.depth--;
				batch[count++] = null;
				continue;
			}
			const node = level.children[level.index++];
			const { nodeType } = node;
			if (isText(nodeType)) {
				const text = tree.data(node);
				if (text.length > 0) batch[count++] = text;
			} else if (nodeType === ELEMENT_NODE) {
				if (++this.depth > this.maxDepth) throw tooDeep('The tree', this.maxDepth);
				const children = tree.children(node);
				const tag = readStartTag(node, level.element, tree);
				if (this.looksAhead) tag.hasElementContent = isElementContent(children, tree);
				batch[count++] = tag;
				level = { element: node, children, index: 0, outer: level };
			} else if (nodeType === COMMENT_NODE || nodeType === PROCESSING_INSTRUCTION_NODE) {
				batch[count++] = commentOrInstruction(node, tree.data(node));
			}
		}
		this.level = level;
		return count;
	}

	private sendBatch(count: number): void {
		const { batch, next } = this;
		for (let index = 0; index < count; index++) {
			const event = batch[index];
			if (typeof event === 'string') next.text(event);
			else if (event === null) next.endElement();
			else if (typeof event === 'function') event(next);
			else next.startElement(event);
		}
	}
}

function commentOrInstruction({ nodeType, target = '' }: TreeNode, data: string): HeldEvent {
	if (nodeType === COMMENT_NODE) return (next) => next.comment(data);
	return (next) => next.processingInstruction(target, data);
}

function readStartTag(element: TreeNode, container: TreeNode | undefined, tree: Tree): StartTag {
	let attributes: TagAttribute[] | undefined;
	let namespaces: NamespaceBinding[] | undefined;
	const nodes = tree.attributes(element);
	for (let index = 0; index < nodes.length; index++) {
		const node = nodes[index];
		const prefix = declaredPrefix(node);
		if (prefix === undefined) {
			const attribute = tagAttribute(nameOf(node), tree.data(node));
			if (attributes === undefined) attributes = [attribute];
			else attributes.push(attribute);
		} else {
			namespaces ??= [];
			namespaces.push({ prefix, namespaceURI: tree.data(node) });
		}
	}

	// An element written away from its parent takes along the namespaces that it inherits.
	const parent = tree.parent(element);
	if (parent !== container && parent?.nodeType === ELEMENT_NODE) {
		namespaces = Array.from(inScopeNamespaces(element, tree), ([prefix, namespaceURI]) => ({
			prefix,
			namespaceURI,
		}));
	}
	return startTag(nameOf(element), attributes ?? NONE, namespaces ?? NONE);
}

export function isSignificantText(node: TreeNode, tree: Tree): boolean {
	return isText(node.nodeType) && !isWhitespace(tree.data(node));
}

function isElementContent(children: ArrayLike<TreeNode>, tree: Tree): boolean {
	// A lone child needs no look at its text, and is the commonest case.
	if (children.length === 1) return children[0].nodeType === ELEMENT_NODE;
	let hasElement = false;
	for (let index = 0; index < children.length; index++) {
		const child = children[index];
		if (child.nodeType === ELEMENT_NODE) hasElement = true;
		else if (isSignificantText(child, tree)) return false;
	}
	return hasElement;
}
