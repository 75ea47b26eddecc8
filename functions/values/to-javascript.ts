// A query's items as JavaScript's values, by fontoxpath's rules.

import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { isDateOrTime } from '../../src/model/date-time.js';
import {
	type Atomic,
	FunctionItem,
	IntegerAtomic,
	type Item,
	isAtomic,
	isNumeric,
	NodeItem,
	numberValue,
} from '../../src/model/items.js';
import { uriQualifiedName } from '../../src/model/names.js';
import { parseDouble } from '../../src/model/numbers.js';
import { type Leaf, walkValue } from '../../src/model/value-walker.js';
import { toDate } from './calendar.js';

export interface Exports {
	node(item: NodeItem): unknown;
	/** By default it is its string. */
	readonly duration?: ((atomic: Atomic) => unknown) | undefined;
	/** An integer past 2^53 is a number too, and no bigint. */
	readonly rounds?: boolean;
	/** Nothing is refused: a function is null, and several items are an array. */
	readonly takesAll?: boolean;
	readonly maxDepth?: number;
}

function fromLeaf(item: Leaf, exports: Exports): unknown {
	if (typeof item !== 'object') return item;
	if (item instanceof NodeItem) return exports.node(item);
	if (item instanceof FunctionItem) {
		if (exports.takesAll) return null;
		throw new XPathError(
			'XPTY0004',
			`The result has ${describeItem(item)}, which JavaScript cannot take.`,
		);
	}
	if (item instanceof IntegerAtomic) return exports.rounds ? Number(item.value) : item.value;
	if (isNumeric(item)) return item.type === 'float' ? parseDouble(item.text) : numberValue(item);
	if (item.name !== undefined) return uriQualifiedName(item.name);
	if (item.type === 'duration' && exports.duration) return exports.duration(item);
	return isDateOrTime(item.type) ? toDate(item) : item.text;
}

const NEVER_FULL = { isFull: false };

export function toJavaScript(item: Item, exports: Exports): unknown {
	if (isAtomic(item)) return fromLeaf(item, exports);
	const result: unknown[] = [];
	const open: object[] = [result];
	let key = '';
	const add = (value: unknown): undefined => {
		const container = open[open.length - 1];
		if (Array.isArray(container)) container.push(value);
		// Assigning to __proto__ would change the object's class.
		else
			Object.defineProperty(container, key, {
				value,
				enumerable: true,
				writable: true,
				configurable: true,
			});
	};
	const start = (container: object): void => {
		add(container);
		open.push(container);
	};
	const end = (): void => void open.pop();
	const steps = walkValue(
		item,
		{
			startMap(map) {
				start({});
				return map;
			},
			key(atomic) {
				key = typeof atomic === 'object' ? atomic.text : String(atomic);
				if (exports.takesAll || !Object.hasOwn(open[open.length - 1], key)) return;
				throw new XPathError('XPTY0004', `Two keys of a map would both be "${key}" in JavaScript.`);
			},
			endMap: end,
			startArray: () => start([]),
			endArray: end,
			startSequence() {
				if (exports.takesAll) return start([]);
				throw new XPathError(
					'XPTY0004',
					'Serialization error: for JavaScript, a member of a map or array must be at most one item; put several in an array.',
				);
			},
			endSequence: end,
			empty: () => add(null),
			leaf: (leaf) => add(fromLeaf(leaf, exports)),
		},
		NEVER_FULL,
		exports.maxDepth ?? Number.POSITIVE_INFINITY,
	);
	steps.next();
	return result[0];
}
