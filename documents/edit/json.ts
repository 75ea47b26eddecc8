// Writes what a query has made of a JSON text, with all that it has not touched as it was typed.

import { isUntyped } from '../../functions/values/cast.js';
import { isContainer } from '../../query/json-nodes/node.js';
import { noteObject } from '../../src/heap.js';
import { tooDeep } from '../../src/limits.js';
import { serializeItems } from '../../src/methods/index.js';
import {
	ArrayItem,
	IntegerAtomic,
	type Item,
	isAtomic,
	isSequence,
	itemsOf,
	JsonNodeItem,
	MapItem,
	memberAt,
	membersOf,
	stringValue,
	TypedAtomic,
	type Value,
} from '../../src/model/items.js';
import { lookUp } from '../../src/model/lookup.js';
import { toText } from '../../src/output/destinations.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import { ShapedRecord } from '../input/json-shapes.js';
import type { WrittenRecord } from '../input/records.js';
import { hasLineBreak, joinParts, marginOf, type Part } from '../reformat/parts.js';
import { MemberLayout } from './json-layout.js';
import { type Container, withRunsAsOne } from './json-runs.js';
import {
	hasComments,
	isCommented,
	JsonWalker,
	readContainer,
	type Span,
	type WrittenContainer,
	type WrittenMember,
} from './json-source.js';
import { movedText, spellingsIn } from './json-spellings.js';
import { type Likeness, pairUp } from './pairing.js';

interface Member {
	readonly name: string | undefined;
	readonly value: Value;
}

interface OldMember extends Member {
	readonly written: WrittenMember;
	/** Its key has come before, so no query has seen it. */
	readonly isHidden: boolean;
}

/** Where a value stands: the margin of its line, if it has one of its own, and its depth. */
interface Place {
	readonly margin: string | undefined;
	readonly depth: number;
}

const both = (key: (member: Member) => unknown): Likeness<Member, Member> => [key, key];

/** Records of one list mostly start with what tells them apart. */
function firstValueOf({ value }: Member): unknown {
	const first = value instanceof MapItem && value.size > 0 ? memberAt(value, 0) : null;
	return first !== null && isAtomic(first) ? stringValue(first) : undefined;
}

const NEEDS_NO_ESCAPE = /^[ !#-.0-[\]-~]*$/;

const IN_OBJECTS = [both(({ name }) => name), both(({ value }) => value)];
const IN_ARRAYS = [both(({ value }) => value), both(firstValueOf), both(() => true)];

/** The margin of one level; undefined if the text is not indented. */
export function indentUnitIn(text: string): string | undefined {
	return /[[{][ \t]*(?:\/[/*].*)?(?:\r\n?|\n)+([ \t]*)[^\s\]}]/.exec(text)?.[1];
}

/** Whether a few new containers have been put around a value. */
function wraps(value: Value, old: Container, depth = 3): boolean {
	if (depth === 0 || !isContainer(value) || value.size > 16) return false;
	return membersOf(value).some((member) => member === old || wraps(member, old, depth - 1));
}

/** An edit of a container keeps some of its members, and one that is another keeps none. */
function sharesAnObject(old: Container, value: Container): boolean {
	for (let index = Math.min(old.size, value.size, 16) - 1; index >= 0; index--) {
		const member = memberAt(value, index);
		if (
			typeof member === 'object' &&
			member !== null &&
			member === memberAt(old, index) &&
			(member as Container).size !== 0
		)
			return true;
	}
	return false;
}

function hasSameKeys(old: Container, value: Container): boolean {
	if (!(old instanceof MapItem && value instanceof MapItem) || old.size !== value.size)
		return false;
	const { keys } = value;
	return keys === old.keys || old.keys.every((key, index) => key === keys[index]);
}

/** Of a value that needs no serializer. */
function plainText(value: Value): string | undefined {
	if (typeof value === 'boolean' || value instanceof IntegerAtomic) return stringValue(value);
	if (value instanceof TypedAtomic && value.type === 'decimal') return value.text;
	const text = value instanceof TypedAtomic && isUntyped(value) ? value.text : value;
	return typeof text === 'string' && NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : undefined;
}

/** Without escapes, fractions and -0, each value has one spelling, and no typed one need be looked for. */
function hasOneSpelling(value: Value, text: string): boolean {
	if (typeof value === 'string' || (value instanceof TypedAtomic && isUntyped(value)))
		return !text.includes('\\');
	return typeof value === 'boolean' || !/\d[.eE]|-0/.test(text);
}

class JsonEditor {
	readonly walker: JsonWalker;
	private spellings: Map<Value, Span> | undefined = undefined;

	/** `top` is what the text has been read as. */
	constructor(
		private readonly text: string,
		private readonly top: Value,
		private readonly options: OutputOptions,
		private readonly unit: string | undefined,
	) {
		this.walker = new JsonWalker(text);
	}

	edit(span: Span, old: Value, value: Value, place: Place): Part[] {
		if (value instanceof JsonNodeItem) return this.edit(span, old, value.content, place);
		const original = this.text.slice(span.start, span.end);
		if (Object.is(value, old)) return [original];
		const isSameKind =
			isContainer(value) && isContainer(old) && value instanceof MapItem === old instanceof MapItem;
		if (isSameKind && value.size + old.size === 0) return [original];
		const isEdit =
			isSameKind && (sharesAnObject(old, value) || !(wraps(value, old) || this.spanOf(value)));
		if (isEdit && (value.size * old.size > 0 || hasComments(original)))
			return this.editValues(span, old, value, place) ?? this.editMembers(span, old, value, place);
		// A number such as 1e999 has been read as infinite, and cannot be written.
		const isScalar = (one: Value): boolean =>
			one !== null && isAtomic(one) && (typeof one !== 'number' || Number.isFinite(one));
		return [
			isScalar(old) && isScalar(value) && this.write(value) === this.write(old)
				? original
				: this.anew(value, place),
		];
	}

	/** Where a value that has been moved or copied is typed. */
	private spanOf(value: Value): Span | undefined {
		const isPlain =
			typeof value === 'string'
				? !this.text.includes('\\')
				: value instanceof IntegerAtomic
					? value.value !== 0 && !this.text.includes('.0')
					: value === null || typeof value === 'boolean';
		if (isPlain) return undefined;
		this.spellings ??= spellingsIn(this.text, this.top);
		return this.spellings.get(value);
	}

	private hasMoved(container: Container): boolean {
		const pending: Value[] = [container];
		for (const value of pending) {
			if (this.spanOf(value)) return true;
			if (value instanceof JsonNodeItem) pending.push(value.content);
			if (isContainer(value)) for (const member of membersOf(value)) pending.push(member);
		}
		return false;
	}

	/** For a value that stands for none of the old ones at its place. */
	private anew(value: Value, { margin, depth }: Place): Part {
		if (value instanceof JsonNodeItem) return this.anew(value.content, { margin, depth });
		const span = this.spanOf(value);
		if (span !== undefined) return movedText(this.text, span, margin);
		if (!isContainer(value) || !this.hasMoved(value)) return this.write(value, margin);
		if (depth >= this.options.limits.depth) throw tooDeep('The value', this.options.limits.depth);
		const { unit, options } = this;
		const inner = {
			margin: margin === undefined || unit === undefined ? undefined : margin + unit,
			depth: depth + 1,
		};
		const [line, closing] = [inner.margin, margin].map((one) =>
			inner.margin === undefined ? '' : options.lineEnding + one,
		);
		const [start, end] = value instanceof MapItem ? '{}' : '[]';
		const members = (): Part[] =>
			this.newMembers(value).flatMap(({ name, value: member }, index) => [
				(index === 0 ? start : ',') +
					line +
					(name === undefined ? '' : `${this.write(name)}:${line && ' '}`),
				this.anew(member, inner),
			]);
		return () => [...members(), closing + end];
	}

	private write(value: Value, margin?: string): string {
		const { unit } = this;
		const plain = plainText(value);
		if (plain !== undefined) return plain;
		const options = {
			...this.options,
			indent: margin !== undefined && unit !== undefined,
			indentUnit: unit ?? '',
			lineEnding: '\n',
		};
		// In an array, a sequence of several items is refused as it is anywhere else.
		const items = isSequence(value) ? [new ArrayItem([value])] : itemsOf(value);
		const text = toText(() => serializeItems(items, options), options);
		return text.replaceAll('\n', this.options.lineEnding + margin);
	}

	private oldMembers({ members }: WrittenContainer, old: Container): OldMember[] {
		const seen = new Set<string>();
		return members.map((written, index) => {
			noteObject();
			if (old instanceof ArrayItem)
				return { name: undefined, value: old.at(index), written, isHidden: false };
			const name: string = JSON.parse(written.key);
			return {
				name,
				value: lookUp(old, name) ?? null,
				written,
				isHidden: seen.size === seen.add(name).size,
			};
		});
	}

	private newMembers(value: Container): Member[] {
		const names = value instanceof MapItem ? value.keys.map(stringValue) : [];
		// Two keys that are spelt alike are the serializer's to refuse.
		if (new Set(names).size < names.length) this.write(value);
		return membersOf(value).map((member, index) => {
			noteObject();
			return {
				name: names[index],
				value: member instanceof JsonNodeItem ? member.content : member,
			};
		});
	}

	/** The commonest edit: an object that keeps its keys. Undefined for any other. */
	private editValues(
		span: Span,
		old: Container,
		value: Container,
		{ depth }: Place,
	): Part[] | undefined {
		if (!hasSameKeys(old, value) || depth >= this.options.limits.depth) return undefined;
		const { text, walker } = this;
		const parts: Part[] = [];
		let [copied, position] = [span.start, span.start];
		for (let index = 0; index < old.size; index++) {
			const key = walker.endOfGap(position + 1);
			const start = walker.endOfGap(walker.endOfGap(walker.endOfValue(key)) + 1);
			const end = walker.endOfValue(start);
			const [was, member] = [memberAt(old, index), memberAt(value, index)];
			if (!Object.is(was, member)) {
				const before = text.slice(position + 1, key);
				if (isCommented(before)) return undefined;
				const place = {
					margin: hasLineBreak(before) ? marginOf(before) : undefined,
					depth: depth + 1,
				};
				parts.push(text.slice(copied, start), () => this.edit({ start, end }, was, member, place));
				copied = end;
			}
			position = walker.endOfGap(end);
		}
		// With a repeated key, the text has more members than were read.
		return position === span.end - 1 ? [...parts, text.slice(copied, span.end)] : undefined;
	}

	private editMembers(
		span: Span,
		given: Container,
		edited: Container,
		{ depth, margin }: Place,
	): Part[] {
		if (depth >= this.options.limits.depth) throw tooDeep('The value', this.options.limits.depth);
		const [old, value, runs] = withRunsAsOne(given, edited);
		const written = readContainer(this.walker, span, runs);
		const all = this.oldMembers(written, old);
		const olds = all.filter(({ isHidden }) => !isHidden);
		const news = this.newMembers(value);
		const pairs = pairUp(news, olds, old instanceof MapItem ? IN_OBJECTS : IN_ARRAYS);
		const members = news.map((member, at): [Member, OldMember | undefined] => [
			member,
			olds[pairs[at]],
		]);
		// Other readers take the last of two equal keys, so a repeat stays only while the first is unchanged.
		for (const [index, repeat] of all.entries()) {
			const isKept =
				repeat.isHidden && Object.is(lookUp(value as MapItem, repeat.name as string), repeat.value);
			const first = isKept ? members.findIndex(([{ name }]) => name === repeat.name) : -1;
			if (isKept) members.splice(Math.max(index, first + 1), 0, [repeat, repeat]);
		}

		const layout = new MemberLayout(
			written,
			members.map(([, was]) => was?.written),
			{
				text: this.text,
				lineEnding: this.options.lineEnding,
				margin: (margin ?? '') + (this.unit ?? ''),
			},
		);
		const parts = members.flatMap(([{ name, value: member }, was], at): Part[] => {
			const before = layout.before(at);
			const key =
				name === undefined
					? ''
					: (was?.name === name ? was.written.key : this.write(name)) + layout.colon(at);
			const place = {
				margin: hasLineBreak(before) ? /^[ \t]*/.exec(marginOf(before))?.[0] : undefined,
				depth: depth + 1,
			};
			return [
				before + key,
				was ? () => this.edit(was.written, was.value, member, place) : this.anew(member, place),
				layout.after(at),
			];
		});
		return [
			this.text[span.start] + written.tail,
			...parts,
			layout.closing() + this.text[span.end - 1],
		];
	}
}

/** `around` is given for a record within a larger text. */
export function editJson(
	text: string,
	old: Value,
	value: Value,
	options: OutputOptions,
	around?: { readonly unit: string | undefined; readonly margin: string | undefined },
): string {
	if (Object.is(value, old)) return text;
	if (value instanceof ShapedRecord && old instanceof ShapedRecord && value.texts === old.texts) {
		const respelt = value.respelt((one) =>
			hasOneSpelling(one, text) ? plainText(one) : undefined,
		);
		if (respelt !== undefined) return respelt;
	}
	const { unit, margin } = around ?? { unit: indentUnitIn(text), margin: '' };
	const editor = new JsonEditor(text, old, options, unit);
	const start = editor.walker.endOfGap(0);
	const end =
		around || (/[\]}"]$/.test(text) && !isCommented(text))
			? text.length
			: editor.walker.endOfValue(start);
	const edited = joinParts(() => editor.edit({ start, end }, old, value, { margin, depth: 0 }));
	return text.slice(0, start) + edited + text.slice(end);
}

/** Gives the lines that take the place of a record. */
export function editJsonRecord(
	{ text, ending }: WrittenRecord,
	old: Item | null,
	items: readonly Item[],
	options: OutputOptions,
): string {
	if (old === null) return text + ending;
	const lines = items.map((item) => editJson(text, old, item, options));
	return lines.length === 0 ? '' : lines.join(ending || options.lineEnding) + ending;
}
