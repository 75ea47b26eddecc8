// Writes what a query has made of a JSON text, with all that it has not touched as it was typed.

import { noteObject } from '../../src/heap.js';
import { tooDeep } from '../../src/limits.js';
import { serializeItems } from '../../src/methods/index.js';
import {
	ArrayItem,
	type Item,
	isAtomic,
	isSequence,
	itemsOf,
	MapItem,
	memberAt,
	membersOf,
	stringValue,
	type Value,
} from '../../src/model/items.js';
import { lookUp } from '../../src/model/lookup.js';
import { toText } from '../../src/output/destinations.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import type { WrittenRecord } from '../input/records.js';
import { hasLineBreak, joinParts, marginOf, type Part } from '../reformat/parts.js';
import { MemberLayout } from './json-layout.js';
import { type Container, withRunsAsOne } from './json-runs.js';
import {
	hasComments,
	readContainer,
	type Span,
	spanOfText,
	type WrittenContainer,
	type WrittenMember,
} from './json-source.js';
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

const IN_OBJECTS = [both(({ name }) => name), both(({ value }) => value)];
const IN_ARRAYS = [both(({ value }) => value), both(firstValueOf), both(() => true)];

class JsonEditor {
	/** Undefined if the text is not indented. */
	private readonly unit: string | undefined;

	constructor(
		private readonly text: string,
		private readonly options: OutputOptions,
	) {
		this.unit = /[[{][ \t]*(?:\/[/*].*)?(?:\r\n?|\n)+([ \t]*)[^\s\]}]/.exec(text)?.[1];
	}

	edit(span: Span, old: Value, value: Value, place: Place): Part[] {
		const original = this.text.slice(span.start, span.end);
		if (Object.is(value, old)) return [original];
		const isSameKind =
			(value instanceof MapItem && old instanceof MapItem) ||
			(value instanceof ArrayItem && old instanceof ArrayItem);
		if (isSameKind && value.size + old.size === 0) return [original];
		if (isSameKind && (value.size * old.size > 0 || hasComments(original)))
			return this.editMembers(span, old, value, place);
		const anew = this.write(value, place.margin);
		// A number such as 1e999 has been read as infinite, and cannot be written.
		const isScalar =
			old !== null && isAtomic(old) && (typeof old !== 'number' || Number.isFinite(old));
		return [isScalar && anew === this.write(old) ? original : anew];
	}

	private write(value: Value, margin?: string): string {
		const { unit } = this;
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
			return { name: names[index], value: member };
		});
	}

	private editMembers(
		span: Span,
		given: Container,
		edited: Container,
		{ depth, margin }: Place,
	): Part[] {
		if (depth >= this.options.limits.depth) throw tooDeep('The value', this.options.limits.depth);
		const [old, value, runs] = withRunsAsOne(given, edited);
		const written = readContainer(this.text, span, runs);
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
				was
					? () => this.edit(was.written, was.value, member, place)
					: this.write(member, place.margin),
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

export function editJson(text: string, old: Value, value: Value, options: OutputOptions): string {
	const span = spanOfText(text);
	const editor = new JsonEditor(text, options);
	const edited = joinParts(() => editor.edit(span, old, value, { margin: '', depth: 0 }));
	return text.slice(0, span.start) + edited + text.slice(span.end);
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
