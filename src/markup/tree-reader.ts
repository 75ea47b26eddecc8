import { tooDeep } from '../limits.js';
import { isWhitespace } from '../model/characters.js';
import { declarationOf, type Section, sectionsOf } from '../model/source-form.js';
import {
	CDATA_SECTION_NODE,
	COMMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	isDocument,
	isText,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../model/tree.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { HeldEvent, StartTag } from './events.js';
import { type Step, stepsToRoot } from './node-path.js';
import { TagReader } from './tag-reader.js';

interface Level {
	/** Undefined at the level where the walk starts. */
	readonly element: TreeNode | undefined;
	readonly looseDefault: string | undefined;
	readonly children: ArrayLike<TreeNode>;
	index: number;
	readonly outer: Level | undefined;
}

/** Text, a start tag, an end tag (null), or one of the rarer events. */
export type TreeEvent = string | StartTag | null | HeldEvent;

export const STRETCH_NODE = 0;

/** Fills a batch from `count` up to `size`, and gives the new count, which is short only at the end. */
export type ReadEvents = (batch: TreeEvent[], count: number, size: number) => number;

/** Siblings that can give their events without a node for each. */
export interface Stretch extends TreeNode {
	/** Whether it has an element, and whether it has text that keeps a parent from being indented. */
	survey(keepsCdata: boolean): { readonly hasElement: boolean; readonly hasText: boolean };
	open(options: OutputOptions, depth: number): ReadEvents;
}

export function sendSections(sections: readonly Section[], options: OutputOptions): HeldEvent {
	return (next) => {
		for (const { isCdata, data, unread } of sections) {
			if (unread) next.rawText(unread.reference);
			else if (isCdata && options.keepCdata) next.cdata(data);
			else if (data !== '') next.text(data);
		}
	};
}

export function isSignificantText(node: TreeNode, tree: Tree): boolean {
	if (node.nodeType === STRETCH_NODE) return (node as Stretch).survey(false).hasText;
	return isText(node.nodeType) && !isWhitespace(tree.data(node));
}

/** Reads a tree as events, without recursion. */
export class TreeReader {
	private level: Level;
	private depth = 0;
	private readonly tags: TagReader;
	/** Whether to work out each tag's `hasElementContent`. */
	private readonly looksAhead: boolean;
	private stretch: ReadEvents | undefined = undefined;

	constructor(
		root: TreeNode,
		private readonly tree: Tree,
		private readonly options: OutputOptions,
		/** `steps` needs a node for each event. */
		private readonly childrenOf = tree.parts ?? tree.children,
	) {
		const children = isDocument(root.nodeType) ? childrenOf(root) : [root];
		this.level = {
			element: undefined,
			looseDefault: undefined,
			children,
			index: 0,
			outer: undefined,
		};
		this.tags = new TagReader(options.method === 'html');
		this.looksAhead = options.indent && options.method === 'xml';
	}

	/** Returns the number of events read, which is short of `size` only at the end of the tree. */
	read(batch: TreeEvent[], size: number): number {
		const { tree, tags, childrenOf } = this;
		const { keepCdata, limits } = this.options;
		let { level } = this;
		let count = 0;
		while (count < size) {
			if (this.stretch !== undefined) {
				count = this.stretch(batch, count, size);
				if (count === size) break;
				this.stretch = undefined;
			}
			if (level.index === level.children.length) {
				if (level.outer === undefined) break;
				level = level.outer;
				this.depth--;
				batch[count++] = null;
				continue;
			}
			const node = level.children[level.index++];
			const { nodeType } = node;
			if (nodeType === ELEMENT_NODE) {
				if (++this.depth > limits.depth) throw tooDeep('The tree', limits.depth);
				const children = childrenOf(node);
				const tag = tags.read(node, level.element, level.looseDefault, tree);
				if (this.looksAhead) tag.hasElementContent = this.isElementContent(children);
				batch[count++] = tag;
				// Most elements hold no more than one text node, and need no level of their own.
				const isLeaf =
					children.length === 0 || (children.length === 1 && children[0].nodeType === TEXT_NODE);
				if (isLeaf && count + 2 <= size && !keepCdata) {
					const text = children.length === 0 ? '' : tree.data(children[0]);
					if (text.length > 0) batch[count++] = text;
					batch[count++] = null;
					this.depth--;
					continue;
				}
				const { looseDefault } = tags;
				level = { element: node, looseDefault, children, index: 0, outer: level };
			} else if (nodeType === STRETCH_NODE) {
				this.stretch = (node as Stretch).open(this.options, this.depth);
			} else if (isText(nodeType) && !(keepCdata && this.sections(node))) {
				const text = tree.data(node);
				if (text.length > 0) batch[count++] = text;
			} else {
				const event = this.rareEvent(node);
				if (event !== undefined) batch[count++] = event;
			}
		}
		this.level = level;
		return count;
	}

	/** The way up from the node of the last event that was read. */
	steps(): Step[] {
		const steps: Step[] = [];
		let { level } = this;
		for (; level.outer !== undefined; level = level.outer) {
			if (level.index > 0) steps.push([level.children[level.index - 1], level.children]);
		}
		return [...steps, ...stepsToRoot(level.children[level.index - 1], this.tree)];
	}

	private sections(text: TreeNode): readonly Section[] | undefined {
		const data = this.tree.data(text);
		return text.nodeType === CDATA_SECTION_NODE
			? [{ isCdata: true, data }]
			: sectionsOf(text, data);
	}

	private rareEvent(node: TreeNode): HeldEvent | undefined {
		const { nodeType, target = node.nodeName ?? '' } = node;
		if (nodeType === DOCUMENT_TYPE_NODE) {
			return this.options.keepDoctype ? (next) => next.doctype(declarationOf(node)) : undefined;
		}
		if (nodeType === COMMENT_NODE) return (next) => next.comment(this.tree.data(node));
		if (nodeType === PROCESSING_INSTRUCTION_NODE) {
			return (next) => next.processingInstruction(target, this.tree.data(node));
		}
		return isText(nodeType) ? sendSections(this.sections(node) ?? [], this.options) : undefined;
	}

	private isElementContent(children: ArrayLike<TreeNode>): boolean {
		// A lone child needs no look at its text, and is the commonest case.
		if (children.length === 1 && children[0].nodeType !== STRETCH_NODE)
			return children[0].nodeType === ELEMENT_NODE;
		let hasElement = false;
		for (let index = 0; index < children.length; index++) {
			const child = children[index];
			if (child.nodeType === ELEMENT_NODE) hasElement = true;
			else if (child.nodeType === STRETCH_NODE) {
				const found = (child as Stretch).survey(this.options.keepCdata);
				if (found.hasText) return false;
				hasElement ||= found.hasElement;
			} else if (isSignificantText(child, this.tree)) return false;
			else if (this.options.keepCdata && this.sections(child)) return false;
		}
		return hasElement;
	}
}
