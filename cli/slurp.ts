// Under --slurp, each record, row, JSON text, document or text file is a member of one array.

import { CastError } from '../functions/values/cast.js';
import { requireRoom } from '../src/heap.js';
import { ArrayItem, MapItem, membersOf, type Value } from '../src/model/items.js';
import { toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import { type Chunks, evaluateOn } from './documents.js';
import { withNote } from './failures.js';
import { batchesOf, hasRecords } from './input/batches.js';
import { allowsComments, readDocument } from './input/document.js';
import { isJson } from './input/formats.js';
import { JsonReader, type JsonText } from './input/json.js';
import { describeRecord, type WrittenRecord } from './input/records.js';
import type { Source } from './input/source.js';
import type { Job } from './job.js';
import { JSON_DEFAULTS } from './output/result-writer.js';
import { canReformatJson, reformatJson } from './reformat/json.js';

interface Parsed {
	readonly value: Value;
	/** Of a CSV row. */
	readonly line?: number;
	readonly source?: Source;
}

type Part = JsonText | Parsed;

const BYTES_TO_GROW = 32;

const isText = (part: Part): part is JsonText => 'text' in part;

async function readParts(sources: AsyncIterable<Source>, job: Job): Promise<Part[]> {
	const parts: Part[] = [];
	for await (const source of sources) {
		const { name, format } = source;
		if (!hasRecords(source, job)) {
			const file = await readDocument(source, job);
			parts.push(
				isJson(format)
					? { text: file.text, name, multiple: true, hasComments: allowsComments(format, job) }
					: { value: file.parse() },
			);
			continue;
		}
		const hasLines = format === 'jsonl' && job.command.recordName === undefined;
		for await (const { records } of batchesOf(source, job)) {
			requireRoom(BYTES_TO_GROW * parts.length);
			for (const record of records) {
				if (record.kind !== 'record') continue;
				if (hasLines) parts.push({ text: (record as WrittenRecord).text, line: record.line, name });
				else
					parts.push({
						value: record.read(),
						line: format === 'csv' ? record.line : undefined,
						source,
					});
			}
		}
	}
	return parts;
}

/** Names the row of a cell that is not of the type that the query takes it for. */
function* namingRows(chunks: Chunks, parts: readonly Part[]): Generator<Uint8Array> {
	try {
		yield* chunks;
	} catch (error) {
		if (!(error instanceof CastError)) throw error;
		const row = (parts as Parsed[]).find(
			({ value }) => value instanceof MapItem && value.members.includes(error.operand),
		);
		throw row?.source && row.line ? withNote(error, describeRecord(row.source, row.line)) : error;
	}
}

export async function slurp(sources: AsyncIterable<Source>, job: Job): Promise<Chunks> {
	const { given, policy } = job;
	const parts = await readParts(sources, job);
	if (job.reformats && canReformatJson(given) && parts.every(isText)) {
		job.outcome.hasResult = true;
		return toChunks(
			reformatJson(parts, true, ''),
			resolveOptions({ ...JSON_DEFAULTS, ...given }, policy),
		);
	}
	const reader = new JsonReader(policy.limits.depth);
	const members = parts.flatMap((part) => {
		if (!isText(part)) return [part.value];
		const value = reader.read(part);
		return part.multiple ? membersOf(value as ArrayItem) : [value];
	});
	const isData = (part: Part): boolean =>
		isText(part) || (part.source !== undefined && part.source.format !== 'xml');
	const defaults = parts.every(isData) ? JSON_DEFAULTS : {};
	return namingRows(await evaluateOn(new ArrayItem(members), defaults, job), parts);
}
