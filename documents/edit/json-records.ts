// Edits the records of a JSON text as they come. A record that goes takes its comma and its line along.

import type { OutputOptions } from '../../src/parameters/resolve.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import type { Policy } from '../../src/settings.js';
import { eachRecord } from '../input/each.js';
import { shapesFor } from '../input/json.js';
import { type JsonRecord, JsonRecordFinder } from '../input/json-records.js';
import type { Piece } from '../input/pieces.js';
import type { Batch } from '../input/records.js';
import type { Consumer, Source } from '../input/source.js';
import { converted } from '../input/source.js';
import { SHORT_TOKEN } from '../input/xml-pieces.js';
import type { RecordRunner } from '../query/record-runner.js';
import { fileFormOf } from '../reformat/file-form.js';
import { hasLineBreak, marginOf } from '../reformat/parts.js';
import { JSON_DEFAULTS } from '../result-writer.js';
import { editJson, indentUnitIn } from './json.js';
import { isCommented, JsonWalker, splitLead, splitTail } from './json-source.js';
import { warnOfNull } from './records.js';
import { checkRecords, mismatch } from './refusals.js';
import { TextWindow } from './text-window.js';

/** What stands between two members. */
interface Gap extends ReturnType<typeof splitLead> {
	readonly text: string;
	/** What comes before the comma, and the comments that end its line. */
	readonly after: string;
	readonly tail: string;
	/** All that follows those. */
	readonly rest: string;
	readonly margin: string | undefined;
}

function readGap(text: string, isFirst: boolean): Gap {
	const comma = isFirst ? -1 : new JsonWalker(text).endOfGap(0);
	const hasComma = text[comma] === ',';
	const [tail, rest] = splitTail(hasComma ? text.slice(comma + 1) : text);
	const lead = splitLead(rest);
	const margin = hasLineBreak(lead.before) ? marginOf(lead.before) : undefined;
	return { ...lead, text, after: hasComma ? text.slice(0, comma) : '', tail, rest, margin };
}

/** Writes the members of one array or object. */
class MemberWriter {
	/** The whitespace before the first member, and that before the latest. */
	private opening: string | undefined = undefined;
	private usual: string | undefined = undefined;
	/** Of the last member that is written: what came before its comma, and the comments that ended its line. */
	private after = '';
	private tail = '';
	/** The comments above members that have gone. */
	private orphans = '';
	private hasWritten = false;
	private hasKeptLast = true;
	private latest: Gap | undefined = undefined;

	constructor(private readonly lineEnding: string) {}

	/** `gap` has come before the member, and `texts` gives what takes its place at a margin. */
	member(gap: string, textsAt: (margin: string | undefined) => readonly string[]): string {
		const { notes, before, inline, margin } = this.pass(gap);
		const isFirst = this.opening === undefined;
		this.opening ??= before;
		if (!isFirst || margin !== undefined) this.usual = before;
		const texts = textsAt(margin);
		this.orphans += notes;
		this.hasKeptLast = texts.length > 0;
		if (texts.length === 0) return '';
		const space = this.hasWritten || notes ? before : this.opening;
		const lead = (this.hasWritten ? `${this.after},` : '') + this.comments(space) + inline;
		this.hasWritten = true;
		return lead + (texts.length === 1 ? texts[0] : texts.join(`,${this.usual ?? before}`));
	}

	close(gap: string): string {
		const hasComma = this.opening !== undefined && gap[new JsonWalker(gap).endOfGap(0)] === ',';
		const closing = this.pass(gap).rest;
		const isEmptied =
			!this.hasWritten &&
			this.opening !== undefined &&
			!isCommented(this.tail + this.orphans + closing);
		return isEmptied
			? ''
			: (hasComma && this.hasWritten ? `${this.after},` : '') + this.comments(closing);
	}

	/** Most gaps are like the one before. */
	private pass(text: string): Gap {
		const isFirst = this.opening === undefined;
		const gap = this.latest?.text === text ? this.latest : readGap(text, isFirst);
		if (!isFirst) this.latest = gap;
		if (this.hasKeptLast) {
			this.after = gap.after;
			this.tail = gap.tail;
		}
		return gap;
	}

	/** Nothing can follow a comment that ends its line. */
	private comments(space: string): string {
		const comments = this.tail + this.orphans;
		this.tail = this.orphans = '';
		return (
			comments +
			(comments.includes('//') && !/^[ \t]*[\r\n]/.test(space) ? this.lineEnding : '') +
			space
		);
	}
}

export function editJsonRecords(
	source: Source,
	runner: RecordRunner,
	policy: Policy,
): Consumer<Uint8Array> {
	const finder = new JsonRecordFinder(source, shapesFor(source));
	const window = new TextWindow(source.notices);
	let options: OutputOptions | undefined;
	let unit: string | undefined;
	let members: MemberWriter | undefined;
	const textsOf = (record: JsonRecord, margin: string | undefined): string[] =>
		runner.run(record, (focus, items) => {
			checkRecords(items, source, {});
			if (focus === null) warnOfNull(record, source);
			const { keyText, text } = record;
			if (keyText !== '' && items.length > 1)
				throw mismatch(source, 'at most one item for each key', items);
			return (focus === null ? [focus] : items).map(
				(item) => keyText + editJson(text, focus, item, options as OutputOptions, { unit, margin }),
			);
		});
	function* edited({ stretch, records }: Batch<JsonRecord, Piece>): Generator<Uint8Array> {
		window.add(stretch);
		let [position, text] = [window.offset, ''];
		for (const record of records) {
			if (
				record.kind === 'record' &&
				(options === undefined || (unit === undefined && record.end <= SHORT_TOKEN))
			) {
				// What comes after the record may not have arrived, and so must not count.
				const seen = opening.slice(0, record.end);
				options = resolveOptions(
					{ ...JSON_DEFAULTS, ...fileFormOf({ ...stretch, text: seen }, {}) },
					policy,
				);
				unit = indentUnitIn(seen);
			}
			const gap = window.slice(position, record.start);
			if (record.kind === 'header')
				members = new MemberWriter(/\r\n?|\n/.exec(opening)?.[0] ?? '\n');
			if (record.kind === 'record')
				text += members?.member(gap, (margin) => textsOf(record, margin));
			else text += record.kind === 'header' ? gap + record.text : members?.close(gap);
			if (record.kind === 'blank') members = undefined;
			position = record.end;
		}
		const end = members ? position : finder.offset;
		yield window.replace(end, text + window.slice(position, end));
	}
	/** The start of the text, which shows how it is laid out. */
	let opening = '';
	return converted(eachRecord(source, finder), (batch) => {
		opening += batch.stretch.text.slice(0, SHORT_TOKEN - opening.length);
		return edited(batch);
	});
}
