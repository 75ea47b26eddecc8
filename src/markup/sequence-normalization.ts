// Serialization, 2: any sequence becomes the content of one document.

import { because, XPathError } from '../errors.js';
import { isWhitespace } from '../model/characters.js';
import { describeItem } from '../model/conversion.js';
import { type Item, isAtomic, NodeItem, stringValue } from '../model/items.js';
import { ATTRIBUTE_NODE, isDocument } from '../model/tree.js';
import { flatten } from '../model/value-walker.js';
import type { Output, Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { MarkupHandler } from './events.js';
import { isSignificantText } from './tree-reader.js';
import { TreeWalker } from './tree-walker.js';

/** Sends the items as content; the caller starts and ends the document. */
export function* sendContent(
	items: Iterable<Item>,
	next: MarkupHandler,
	options: OutputOptions,
	output: Output,
): Steps {
	const { itemSeparator, limits } = options;
	const walker = new TreeWalker(next, output, options);
	let previous: Item | undefined;
	for (const item of flatten(items, limits.depth)) {
		if (previous !== undefined) {
			const separator = itemSeparator ?? (isAtomic(previous) && isAtomic(item) ? ' ' : '');
			if (separator !== '') next.text(separator);
		}
		previous = item;

		if (isAtomic(item)) {
			const text = stringValue(item);
			if (text !== '') next.text(text);
			if (output.isFull) yield;
		} else if (item instanceof NodeItem && item.node.nodeType !== ATTRIBUTE_NODE) {
			yield* walker.walk(item);
		} else {
			throw because(
				item instanceof NodeItem ? 'attribute' : undefined,
				new XPathError(
					'SENR0001',
					`The ${options.method} method cannot write ${describeItem(item)}; ` +
						'the adaptive method writes anything, and the json method writes maps.',
				),
			);
		}
	}
}

/** How many items are searched for text, since a lazy sequence cannot be held whole. */
const LOOKAHEAD_ITEMS = 1000;

function isOrHasText(item: Item): boolean {
	if (isAtomic(item)) return !isWhitespace(stringValue(item));
	if (!(item instanceof NodeItem)) return false;
	const { node, tree } = item;
	const content = isDocument(node.nodeType) ? Array.from(tree.children(node)) : [node];
	return content.some((child) => isSignificantText(child, tree));
}

function* chain(first: Iterable<Item>, second: Iterable<Item>): Generator<Item> {
	yield* first;
	yield* second;
}

export function* sendDocument(
	items: Iterable<Item>,
	next: MarkupHandler,
	options: OutputOptions,
	output: Output,
): Steps {
	let content = items;
	const head: Item[] = [];
	if (options.indent) {
		const rest = flatten(items, options.limits.depth);
		while (head.length < LOOKAHEAD_ITEMS) {
			const { done, value } = rest.next();
			if (done) break;
			head.push(value);
		}
		content = chain(head, rest);
	}
	const hasSeparator = head.length > 1 && !isWhitespace(options.itemSeparator ?? '');
	next.startDocument(hasSeparator || head.some(isOrHasText));
	yield* sendContent(content, next, options, output);
	next.endDocument();
}
