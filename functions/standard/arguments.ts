// The function conversion rules for the types that only this layer takes.

import { XPathError } from '../../src/errors.js';
import { wrongType } from '../../src/model/conversion.js';
import {
	type ArrayItem,
	type Atomic,
	type Item,
	NodeItem,
	toValue,
} from '../../src/model/items.js';
import { ELEMENT_NODE } from '../../src/model/tree.js';
import type { CallContext } from '../context/call-context.js';
import { ARRAY, maybe } from './parameters.js';

export function asOptionalTyped(
	items: readonly Item[],
	type: string,
	what: string,
): Atomic | undefined {
	return maybe(type).convert(toValue(items), what);
}

export function asArray(items: readonly Item[], what: string): ArrayItem {
	return ARRAY.convert(toValue(items), what);
}

export function requireFocus(context: CallContext): Item {
	const item = context.focus();
	if (item !== undefined) return item;
	throw new XPathError('XPDY0002', 'There is no context item for the function to work on.');
}

/** An argument that is left out stands for the context item. */
export function asOptionalNode(
	argument: readonly Item[] | undefined,
	context: CallContext,
): NodeItem | undefined {
	const items = argument ?? [requireFocus(context)];
	if (items.length === 0) return undefined;
	if (items.length === 1 && items[0] instanceof NodeItem) return items[0];
	throw wrongType(argument ? 'The argument' : 'The context item', 'a node', items);
}

export function asElement(items: readonly Item[]): NodeItem {
	const [item] = items;
	if (items.length === 1 && item instanceof NodeItem && item.node.nodeType === ELEMENT_NODE)
		return item;
	throw wrongType('The argument', 'an element', items);
}
