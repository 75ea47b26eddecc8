import { castToString } from '../functions/values/cast.js';
import { serializeItems } from '../src/methods/index.js';
import { type Item, isAtomic, NodeItem } from '../src/model/items.js';
import { stringValueOfNode } from '../src/model/tree.js';
import { toText } from '../src/output/destinations.js';
import type { Piece } from '../src/output/output.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import { JSON_DEFAULTS } from './job.js';

/** The string value of an item, or the JSON of a map or an array, which have none. */
function textOf(item: Item, asJson: OutputOptions): string {
	if (isAtomic(item)) return castToString(item);
	if (item instanceof NodeItem) return stringValueOfNode(item.node, item.tree);
	return toText(() => serializeItems([item], asJson), asJson);
}

/** For --lines. */
export function asLines(items: Iterable<Item>, options: OutputOptions): Iterable<Piece> {
	const asJson = resolveOptions(JSON_DEFAULTS, options);
	function* lines(): Generator<string> {
		for (const item of items) yield `${textOf(item, asJson)}\n`;
	}
	return serializeItems(lines(), { ...options, itemSeparator: '' });
}
