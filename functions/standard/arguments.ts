// The function conversion rules for the types that only this layer takes.

import { XPathError } from '../../src/errors.js';
import { asAtomic, atomize, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	NodeItem,
	TypedAtomic,
	typeOf,
} from '../../src/model/items.js';
import { XS_NAMESPACE } from '../../src/model/names.js';
import { ELEMENT_NODE } from '../../src/model/tree.js';
import type { CallContext } from '../context/definition.js';

export function cast(atomic: Atomic, type: string, context: CallContext): Atomic {
	return context.callBuiltIn({ namespaceURI: XS_NAMESPACE, localName: type }, [
		atomic,
	])[0] as Atomic;
}

/** `type` is one that the item model holds as a TypedAtomic. */
export function asOptionalTyped(
	items: readonly Item[],
	type: string,
	what: string,
	context: CallContext,
): TypedAtomic | undefined {
	const atomics = atomize(items, what);
	if (atomics.length === 0) return undefined;
	const given = asAtomic(atomics, what, `an xs:${type}`);
	const atomic =
		typeOf(given) === 'untypedAtomic' && type !== 'QName' ? cast(given, type, context) : given;
	if (atomic instanceof TypedAtomic && (atomic.type === type || atomic.subtype === type))
		return atomic;
	throw wrongType(what, `an xs:${type}`, atomics);
}

export function asArray(items: readonly Item[], what: string): ArrayItem {
	if (items.length === 1 && items[0] instanceof ArrayItem) return items[0];
	throw wrongType(what, 'an array', items);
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
