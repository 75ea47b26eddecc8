// Runs the query on inputs that are read whole.

import { fileTexts } from '../functions/standard/csv/separators.js';
import type { Session } from '../query/session.js';
import { withLineFeeds } from '../src/model/characters.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { noteCell } from './cells.js';
import { editDocument, keptForm } from './edit/document.js';
import { checkReplacement } from './edit/refusals.js';
import { type InputDocument, readDocument } from './input/document.js';
import { HeapBudget } from './input/heap-budget.js';
import type { Source } from './input/source.js';
import type { Job } from './job.js';
import { JSON_DEFAULTS } from './output/result-writer.js';
import { finalLineFeed } from './reformat/file-form.js';
import { canReformatJson, reformatJsonFile } from './reformat/json.js';
import { isMarkupMethod, reformatXml } from './reformat/xml.js';

export type Chunks = Iterable<Uint8Array>;

/** For the result of a query, by the format of its input. */
const DEFAULTS: Readonly<Record<string, ParameterValues>> = {
	html: { method: 'html', indent: false },
	json: JSON_DEFAULTS,
	text: { method: 'text' },
};

function write(
	items: Iterable<Item>,
	defaults: ParameterValues,
	{ parameters }: Session,
	job: Job,
	ending = '',
): Chunks {
	const options = resolveOptions({ ...defaults, ...parameters }, job.policy);
	const pieces = job.writer.write(items, parameters);
	const endsItself = job.command.writesLines || options.method === 'csv';
	const source: PieceSource = function* (settled) {
		yield* pieces(settled);
		if (!endsItself) yield ending;
	};
	return toChunks(source, options);
}

export async function evaluateOn(
	focus: Item | undefined,
	defaults: ParameterValues,
	job: Job,
): Promise<Chunks> {
	const session = (await job.load())();
	return write(session.evaluate(focus), defaults, session, job);
}

/** Undefined if the parameters ask for more than the text of the file can give. */
function reformat(file: InputDocument, job: Job): Chunks | undefined {
	const { given, policy, command } = job;
	if (file.format === 'xml' && isMarkupMethod(given)) return reformatXml(file, given, policy);
	if (command.isInPlace && Object.keys(given).length === 0) {
		file.parse();
		return [file.bytes];
	}
	if (file.format === 'json' && canReformatJson(given))
		return reformatJsonFile(file, given, policy);
	return undefined;
}

function* resultOn(focus: Item | null, file: InputDocument, session: Session): Generator<Item> {
	if (typeof focus === 'string') fileTexts({ evaluation: session.host.run }).set(focus, file.name);
	try {
		// A null cannot be a context item, so on it any query gives nothing.
		if (focus !== null) yield* session.evaluate(focus);
	} catch (error) {
		throw file.format === 'text' ? noteCell(error, file) : error;
	}
}

export async function processDocument(source: Source, job: Job): Promise<Chunks> {
	const { isInPlace } = job.command;
	const file = await readDocument(source, job, new HeapBudget());
	const reformatted = job.reformats ? reformat(file, job) : undefined;
	if (reformatted !== undefined) return reformatted;

	const session = (await job.load())();
	const { parameters } = session;
	const changesLineEnds = job.reformats && file.format === 'text' && 'line-ending' in parameters;
	const focus = changesLineEnds ? withLineFeeds(file.text) : file.parse();
	const defaults = DEFAULTS[file.format] ?? {};
	const isUpdate = session.isUpdating && file.format === 'xml';
	if (!isInPlace && !isUpdate) return write(resultOn(focus, file, session), defaults, session, job);

	const items = [...resultOn(focus, file, session)];
	if (isInPlace) {
		if (focus !== null) checkReplacement(items, file, parameters);
		job.writer.startFile();
	}
	const isOneFile = isInPlace || items.length === 1;
	const edited = isOneFile ? editDocument(file, focus, items, parameters, job.policy) : undefined;
	if (edited !== undefined) return edited;
	if (!isInPlace) return write(items, defaults, session, job);
	const endsItself = file.format === 'text' || file.format === 'html' || parameters.canonical;
	const form = { ...defaults, ...keptForm(file, items, parameters) };
	return write(items, form, session, job, endsItself ? '' : finalLineFeed(file));
}
