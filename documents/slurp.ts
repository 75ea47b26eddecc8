// All inputs as one array: each record, row, JSON text, document or text file is a member.

import { CastError } from '../functions/values/cast.js';
import { requireRoom } from '../src/heap.js';
import type { JsonParseOptions } from '../src/json/parser.js';
import { ArrayItem, MapItem, membersOf, type Value } from '../src/model/items.js';
import { toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import { batchesOf } from './input/batches.js';
import { readDocument } from './input/document.js';
import { isJson } from './input/formats.js';
import { JsonReader, type JsonText, parseOptionsFor } from './input/json.js';
import { type Entry, entryOfValue, LargeJson, wouldFillHeap } from './input/large-json.js';
import type { InputRecord } from './input/records.js';
import { inRecord, type WrittenRecord } from './input/records.js';
import type { Consumer, Source } from './input/source.js';
import { converted, gathering, hasRecords } from './input/source.js';
import type { DocumentQuery } from './query/document-query.js';
import type { SourceText } from './reformat/json.js';
import { canReformatJson, reformatJson } from './reformat/json.js';
import { TextBuilder } from './reformat/parts.js';
import { JSON_DEFAULTS, type ResultWriter } from './result-writer.js';
import { evaluateOn } from './whole.js';

interface Part {
	readonly source: Source;
	/** Of a record. */
	readonly line?: number;
	readonly value?: Value;
	/** Of JSON that may be written as it was typed. */
	readonly text?: string;
	readonly multiple?: boolean;
}

const BYTES_TO_GROW = 32;

export class Slurp {
	private readonly members: Entry[] = [];
	/** The records of JSON Lines that come once the heap might fill. Their members are offsets into this. */
	private readonly later = new TextBuilder();
	private laterOptions: JsonParseOptions | undefined = undefined;
	private linesLength = 0;
	/** The rows of CSV, and where only the layout is to change, all parts. */
	private readonly parts: Part[] = [];
	private keepsTexts: boolean;
	private isData = true;
	private readonly namesXhtml: boolean;

	constructor(
		private readonly query: DocumentQuery,
		private readonly writer: ResultWriter,
	) {
		this.keepsTexts = !query.isGiven && !writer.writesLines && canReformatJson(writer.given);
		this.namesXhtml = query.isGiven && query.namesXhtml(query.open());
	}

	reading(source: Source): Consumer<never> {
		const { format } = source;
		const isText = source.selection === undefined && (isJson(format) || format === 'jsonl');
		this.isData &&= isText || (hasRecords(source) && format !== 'xml');
		if (this.keepsTexts && !isText) {
			this.keepsTexts = false;
			for (const part of this.parts.splice(0)) this.addText(part);
		}
		if (hasRecords(source))
			return converted(batchesOf(source, undefined, true), ({ records }) =>
				this.addRecords(records, source),
			);
		return converted(gathering(source), (bytes) => {
			const file = readDocument(bytes, source, {
				keepsBytes: false,
				isEdited: false,
				namesXhtml: this.namesXhtml,
			});
			if (isText) this.addText({ source, text: file.text, multiple: true });
			else this.members.push(entryOfValue(file.parse()));
			return [];
		});
	}

	*result(): Generator<Uint8Array> {
		const { query, writer, parts } = this;
		query.source = undefined;
		query.hasResult ||= this.keepsTexts;
		try {
			yield* this.keepsTexts
				? toChunks(
						reformatJson(parts as SourceText[], true, ''),
						resolveOptions({ ...JSON_DEFAULTS, ...writer.given }, writer.policy),
					)
				: evaluateOn(this.array(), this.isData ? JSON_DEFAULTS : {}, query, writer);
		} catch (error) {
			if (!(error instanceof CastError)) throw error;
			// Names the row of a cell that is not of the type that the query takes it for.
			const row = parts.find(
				({ value }) => value instanceof MapItem && value.members.includes(error.operand),
			);
			throw row?.line ? inRecord(error, row.source, row.line) : error;
		}
	}

	private array(): ArrayItem {
		const { members, laterOptions } = this;
		if (laterOptions) return new LargeJson(this.later.finish(), laterOptions).arrayOf(members);
		return new ArrayItem(members.map((entry) => (Array.isArray(entry) ? entry[0] : entry)));
	}

	private entryOfLine(record: WrittenRecord, source: Source): Entry {
		const value = record.read();
		this.linesLength += record.text.length;
		if (value === null || !wouldFillHeap(4 * this.linesLength)) return entryOfValue(value);
		this.laterOptions ??= parseOptionsFor(source);
		const offset = this.later.length;
		this.later.add(`${record.text.replace(/^\uFEFF/, '')}\n`);
		return offset;
	}

	private addText(part: Part): void {
		if (this.keepsTexts) {
			this.parts.push(part);
			return;
		}
		const value = new JsonReader(part.source).read(part as JsonText);
		for (const member of part.multiple ? membersOf(value as ArrayItem) : [value])
			this.members.push(entryOfValue(member));
	}

	private addRecords(records: Iterable<InputRecord>, source: Source): never[] {
		const { members, parts } = this;
		requireRoom(BYTES_TO_GROW * (members.length + parts.length));
		for (const record of records) {
			if (record.kind !== 'record') continue;
			if (this.keepsTexts)
				parts.push({ source, text: (record as WrittenRecord).text, line: record.line });
			else
				members.push(
					source.format === 'jsonl'
						? this.entryOfLine(record as WrittenRecord, source)
						: entryOfValue(record.read()),
				);
			if (source.format === 'csv')
				parts.push({ source, value: members.at(-1) as Value, line: record.line });
		}
		return [];
	}
}
