import { castToString } from '../functions/standard/strings.js';
import { serializeItems } from '../src/methods/index.js';
import { type Item, isAtomic, NodeItem } from '../src/model/items.js';
import { stringValueOfNode } from '../src/model/tree.js';
import { toText } from '../src/output/destinations.js';
import type { Piece } from '../src/output/output.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import type { Policy } from '../src/settings.js';

/** The string value of an item, or the JSON of a map or an array, which have none. */
function textOf(item: Item, policy: Policy): string {
	if (isAtomic(item)) return castToString(item);
	if (item instanceof NodeItem) return stringValueOfNode(item.node, item.tree);
	const options = resolveOptions({ method: 'json', 'escape-solidus': false }, policy);
	return toText(() => serializeItems([item], options), options);
}

/** For --lines. */
export function asLines(items: Iterable<Item>, options: OutputOptions): Iterable<Piece> {
	function* lines(): Generator<string> {
		for (const item of items) yield `${textOf(item, options)}\n`;
	}
	return serializeItems(lines(), { ...options, itemSeparator: '' });
}
