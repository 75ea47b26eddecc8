import { isWhitespace } from '../model/characters.js';
import { ELEMENT_NODE, isText, type Tree, type TreeNode } from '../model/tree.js';

/** What is read from one element of the XML form of JSON. Entries are used again and again. */
export class Entry {
	/** Undefined for the end of the innermost element that has child elements. */
	element: TreeNode | undefined = undefined;
	localName = '';
	namespaceURI = '';
	/** The value of `key`, if that is the only attribute. */
	key: string | undefined = undefined;
	hasOtherAttributes = false;
	/** If true, entries for the children follow, and then one for the end. */
	hasChildElements = false;
	/** The text of an element without child elements; at an end, any that is not whitespace. */
	text = '';
}

interface Level {
	readonly children: ArrayLike<TreeNode>;
	index: number;
	strayText: string;
	readonly outer: Level | undefined;
}

const BATCH_SIZE = 512;

/** Reads elements in batches, for the reason that the tree walker does, but allocates less. */
export class JsonXmlScanner {
	readonly entries: Entry[] = [];
	private level: Level;

	constructor(
		root: TreeNode,
		private readonly tree: Tree,
	) {
		this.level = { children: [root], index: 0, strayText: '', outer: undefined };
	}

	/** Fills `entries` from the start, and returns how many; zero at the end of the tree. */
	readBatch(): number {
		const { tree, entries } = this;
		let { level } = this;
		let count = 0;
		while (count < BATCH_SIZE) {
			if (count === entries.length) entries.push(new Entry());
			const entry = entries[count];
			if (level.index === level.children.length) {
				if (level.outer === undefined) break;
				entry.element = undefined;
				entry.text = level.strayText;
				level = level.outer;
				count++;
				continue;
			}
			const node = level.children[level.index++];
			const { nodeType } = node;
			if (nodeType === ELEMENT_NODE) {
				const children = tree.children(node);
				this.readElement(node, children, entry);
				if (entry.hasChildElements) level = { children, index: 0, strayText: '', outer: level };
				count++;
			} else if (isText(nodeType) && !isWhitespace(tree.data(node))) {
				level.strayText = tree.data(node);
			}
		}
		this.level = level;
		return count;
	}

	private readElement(element: TreeNode, children: ArrayLike<TreeNode>, entry: Entry): void {
		const { tree } = this;
		entry.element = element;
		entry.localName = element.localName ?? '';
		entry.namespaceURI = element.namespaceURI ?? '';

		const attributes = tree.attributes(element);
		const isKeyAlone =
			attributes.length === 1 && attributes[0].localName === 'key' && !attributes[0].namespaceURI;
		entry.key = isKeyAlone ? tree.data(attributes[0]) : undefined;
		entry.hasOtherAttributes = attributes.length > 0 && !isKeyAlone;

		let text = '';
		let index = 0;
		for (; index < children.length; index++) {
			const { nodeType } = children[index];
			if (nodeType === ELEMENT_NODE) break;
			if (isText(nodeType)) text += tree.data(children[index]);
		}
		entry.text = text;
		entry.hasChildElements = index < children.length;
	}
}
