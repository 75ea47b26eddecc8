// Chooses how the records of an input are read.

import { cannotRead } from '../../functions/context/resources.js';
import { CsvReader } from './csv.js';
import { eachRecord } from './each.js';
import { isJson } from './formats.js';
import { shapesFor } from './json.js';
import { jsonLines } from './json-lines.js';
import { JsonRecordFinder } from './json-records.js';
import type { Batch } from './records.js';
import type { Consumer, Source } from './source.js';
import { XmlRecordFinder } from './xml-records.js';

export function requireSelectable({ name, format, selection, notices }: Source): void {
	const takesXml = selection?.option === 'each';
	if (
		selection === undefined ||
		isJson(format) ||
		format === 'jsonl' ||
		(format === 'xml' && takesXml)
	)
		return;
	throw cannotRead(
		name,
		`${notices.advice(selection.option)} reads ${takesXml ? 'XML or JSON' : 'JSON'}, and this is taken for ${format}; ${notices.advice('format')}`,
	);
}

/** `beyond` has the names that the query seeks outside of a record. Without `keepsValues`, a value is built only as it is read. */
export function batchesOf(
	source: Source,
	beyond?: ReadonlySet<string>,
	keepsValues = false,
): Consumer<Batch> {
	const shapes = keepsValues ? undefined : shapesFor(source);
	if (source.selection === undefined)
		return source.format === 'csv'
			? new CsvReader(source, keepsValues).batches()
			: jsonLines(source, shapes);
	return source.format === 'xml'
		? eachRecord(source, new XmlRecordFinder(source, false, beyond))
		: eachRecord(source, new JsonRecordFinder(source, shapes));
}
