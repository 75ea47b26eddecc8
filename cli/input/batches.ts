// Chooses how the records of an input are read.

import { cannotRead } from '../../functions/context/resources.js';
import type { Job } from '../job.js';
import { CsvReader } from './csv.js';
import { allowsComments } from './document.js';
import { eachRecord, type RecordFinder } from './each.js';
import { isJson } from './formats.js';
import { parseOptionsFor } from './json.js';
import { jsonLines } from './json-lines.js';
import { JsonRecordFinder } from './json-records.js';
import type { Batch } from './records.js';
import type { Source } from './source.js';
import { XmlRecordFinder } from './xml-records.js';

export function hasRecords({ format }: Source, { command }: Job): boolean {
	return format === 'jsonl' || format === 'csv' || command.recordName !== undefined;
}

export function csvReaderFor(source: Source, { command, policy }: Job): CsvReader {
	return new CsvReader(source, command.csv, policy.limits.resourceBytes);
}

function finderFor(source: Source, recordName: string, job: Job): RecordFinder {
	const { name, uri, format } = source;
	const { depth, resourceBytes } = job.policy.limits;
	if (format === 'xml')
		return new XmlRecordFinder(recordName, job.xmlOptions(source), { baseUri: uri });
	if (!isJson(format) && format !== 'jsonl')
		throw cannotRead(
			name,
			`--each reads XML or JSON, and this is taken for ${format}; say otherwise with --input`,
		);
	return new JsonRecordFinder(
		recordName,
		parseOptionsFor({ name, hasComments: allowsComments(format, job) }, depth),
		resourceBytes,
	);
}

export function batchesOf(source: Source, job: Job): AsyncIterable<Batch> {
	const { recordName } = job.command;
	const { limits } = job.policy;
	if (recordName !== undefined)
		return eachRecord(source, finderFor(source, recordName, job), recordName, limits.resourceBytes);
	return source.format === 'csv' ? csvReaderFor(source, job).batches() : jsonLines(source, limits);
}
