// The json method (Serialization, 9).

import { quote, XPathError } from '../errors.js';
import { JsonEmitter } from '../json/emitter.js';
import { KeyIndex } from '../json/key-index.js';
import { describeItem } from '../model/conversion.js';
import {
	type Atomic,
	FunctionItem,
	type IntegerAtomic,
	type Item,
	isNumeric,
	MapItem,
	NodeItem,
	numberValue,
	stringValue,
	TypedAtomic,
} from '../model/items.js';
import { FN_NAMESPACE } from '../model/names.js';
import { decimalToString } from '../model/numbers.js';
import { ELEMENT_NODE, isDocument } from '../model/tree.js';
import { type Leaf, type ValueVisitor, walkValue } from '../model/value-walker.js';
import { toText } from '../output/destinations.js';
import { createEncodingCheck } from '../output/escaping.js';
import { Output, type Steps } from '../output/output.js';
import { createRanking } from '../parameters/ordering.js';
import { type OutputOptions, resolveOptions } from '../parameters/resolve.js';
import { writeMarkup } from './markup.js';

/** An item that is written `null`, for a line of json-lines that would otherwise be lost. */
export const JSON_NULL = new TypedAtomic('untypedAtomic', 'null');

export function* writeJson(items: Iterable<Item>, options: OutputOptions, output: Output): Steps {
	const emitter = new JsonEmitter(options, output);
	const visitor = new JsonVisitor(emitter, options);
	let isFirst = true;
	for (const item of items) {
		if (!isFirst && !options.jsonLines) throw severalItems('use an array, or json-lines');
		if (!isFirst) emitter.nextLine();
		isFirst = false;
		if (typeof item === 'object') yield* walkValue(item, visitor, output, options.limits.depth);
		else visitor.leaf(item);
		if (output.isFull) yield;
	}
	if (isFirst && !options.jsonLines) emitter.null();
}

function severalItems(cure: string): XPathError {
	return new XPathError('SERE0023', `JSON has no sequence of several items; ${cure}.`);
}

/** JavaScript's shortest spelling, but without an exponent down to 1e-18. */
function doubleToJson(value: number): string {
	if (value === 0) return Object.is(value, -0) ? '-0' : '0';
	const magnitude = Math.abs(value);
	if (magnitude < 1e-6 && magnitude >= 1e-18) return decimalToString(value);
	// The same text as String gives, but V8 does not put it in its cache of numbers.
	return value === (value | 0) ? `${value}` : JSON.stringify(value);
}

class JsonVisitor implements ValueVisitor {
	private readonly rank: ((key: string) => number) | undefined;

	constructor(
		private readonly emitter: JsonEmitter,
		private readonly options: OutputOptions,
	) {
		this.rank = options.propertyOrder.length > 0 ? createRanking(options.propertyOrder) : undefined;
	}

	startMap(map: MapItem): MapItem {
		if (!map.hasDistinctKeys && !this.options.allowDuplicateNames) checkDistinct(map.keys);
		this.emitter.startObject();
		return this.rank === undefined ? map.asJson : sortEntries(map.asJson, this.rank);
	}

	key(key: Atomic): void {
		this.emitter.key(stringValue(key), false);
	}

	endMap(): void {
		this.emitter.endObject();
	}

	startArray(): void {
		this.emitter.startArray();
	}

	endArray(): void {
		this.emitter.endArray();
	}

	startSequence(): void {
		throw severalItems('put them in an array');
	}

	endSequence(): void {}

	empty(): void {
		this.emitter.null();
	}

	leaf(item: Leaf): undefined {
		const { emitter } = this;
		if (typeof item === 'number') emitter.number(this.numberText(item));
		else if (typeof item === 'string') emitter.string(item, false);
		else if (typeof item === 'boolean') emitter.boolean(item);
		else if (item instanceof NodeItem) emitter.string(this.nodeText(item), false);
		else if (item instanceof FunctionItem) {
			throw new XPathError('SERE0021', `JSON cannot represent ${describeItem(item)}.`);
		} else if (isNumeric(item)) emitter.number(this.numberText(item));
		else if (item === JSON_NULL || this.isNullQName(item)) emitter.null();
		else emitter.string(item.text, false);
	}

	private isNullQName({ name }: IntegerAtomic | TypedAtomic): boolean {
		const isNullName = name?.namespaceURI === FN_NAMESPACE && name.localName === 'null';
		return isNullName && this.options.rules.writesNullQName;
	}

	private numberText(item: number | IntegerAtomic | TypedAtomic): string {
		const { formatNumber, canonical, charset } = this.options;
		if (formatNumber !== undefined) {
			return createEncodingCheck(charset, 'a formatted number')(formatNumber(item));
		}
		if (typeof item === 'object' && item.type !== 'float' && !canonical) return item.text;

		const value = numberValue(item);
		if (!Number.isFinite(value)) return this.nonFiniteText(value);
		return canonical
			? String(value)
			: doubleToJson(typeof item === 'number' ? item : Number(item.text));
	}

	private nonFiniteText(value: number): string {
		if (this.options.canonical || !this.options.rules.writesNonFiniteNumbers) {
			throw new XPathError(
				'SERE0020',
				`JSON has no number ${stringValue(value)}; a number-formatter can say what to write.`,
			);
		}
		if (Number.isNaN(value)) return 'null';
		return value > 0 ? '1e9999' : '-1e9999';
	}

	/** No parameter is passed down (Serialization, 9.1), but a canonical text has canonical parts. */
	private nodeText(item: NodeItem): string {
		const { nodeType } = item.node;
		const canonical = this.options.canonical && (nodeType === ELEMENT_NODE || isDocument(nodeType));
		const options = resolveOptions(
			{ method: this.options.jsonNodeMethod, canonical },
			this.options,
		);
		const output = new Output();
		return toText(() => output.drive(writeMarkup([item], options, output)), options);
	}
}

function checkDistinct(keys: readonly Atomic[]): void {
	const seen = new KeyIndex();
	for (const key of keys) {
		if (seen.add(stringValue(key)) < 0) continue;
		throw new XPathError(
			'SERE0022',
			`Two keys of a map would both be written ${quote(stringValue(key))}; ` +
				'allow-duplicate-names permits that.',
		);
	}
}

/** Keys of one rank go in the order of their UTF-16 code units, as RFC 8785 has it. */
function sortEntries(map: MapItem, rank: (key: string) => number): MapItem {
	const entries = map.keys.map((key, index) => ({
		name: stringValue(key),
		member: map.members[index],
	}));
	entries.sort(({ name: a }, { name: b }) => rank(a) - rank(b) || Number(a > b) - Number(a < b));
	return new MapItem(
		entries.map(({ name }) => name),
		entries.map(({ member }) => member),
		map.hasDistinctKeys,
		map.read,
		map.origin,
	);
}
