// Runs the query on inputs that are read whole.

import { fileTexts } from '../functions/standard/csv/separators.js';
import { TableNode } from '../query/nodes/table/table-node.js';
import type { Session } from '../query/session.js';
import { withLineFeeds } from '../src/model/characters.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { noteCell } from './cells.js';
import { warnOfDefaultNamespace } from './default-namespace.js';
import { editDocument, keptForm, type Original, originalOf } from './edit/document.js';
import { checkComments, checkReplacement } from './edit/refusals.js';
import { type InputDocument, isXmlFile, readDocument } from './input/document.js';
import { isJson } from './input/formats.js';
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
	jsonc: JSON_DEFAULTS,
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
	return write(job.outcome.watch(session.evaluate(focus)), defaults, session, job);
}

/** Undefined if the parameters ask for more than the text of the file can give. */
function reformat(file: InputDocument, job: Job): Chunks | undefined {
	const { given, policy, command } = job;
	if (isXmlFile(file) && isMarkupMethod(given)) return reformatXml(file, given, policy);
	const isAsItIs = Object.keys(given).length === 0;
	if (isAsItIs && (command.isInPlace || file.format === 'jsonc')) {
		file.parse();
		return [file.bytes];
	}
	if (!isJson(file.format) || !canReformatJson(given)) return undefined;
	if (command.isInPlace && file.format === 'jsonc') {
		file.parse();
		checkComments(file, given);
	}
	return reformatJsonFile(file, given, policy);
}

function* resultOn(
	focus: Item | null,
	file: InputDocument,
	session: Session,
	job: Job,
): Generator<Item> {
	if (typeof focus === 'string') fileTexts({ evaluation: session.host.run }).set(focus, file.name);
	if (focus instanceof TableNode && isXmlFile(file))
		warnOfDefaultNamespace(focus, session, session.isUpdating || job.command.isInPlace);
	try {
		// A null cannot be a context item, so on it any query gives nothing.
		if (focus !== null) yield* job.outcome.watch(session.evaluate(focus));
	} catch (error) {
		throw file.format === 'text' ? noteCell(error, file) : error;
	}
}

function focusOf(file: InputDocument, { parameters }: Session, job: Job): Item | null {
	const changesLineEnds = job.reformats && file.format === 'text' && 'line-ending' in parameters;
	return changesLineEnds ? withLineFeeds(file.text) : file.parse();
}

/** An updating query on markup gives the edited file, wherever that goes. */
function update(file: InputDocument, original: Original, session: Session, job: Job): Chunks {
	const items = [...resultOn(original.focus, file, session, job)];
	const edited =
		items.length === 1
			? editDocument(file, original, items, session.parameters, job.policy)
			: undefined;
	return edited ?? write(items, DEFAULTS[file.format] ?? {}, session, job);
}

/** The new content of a file: an edit if it can be, and else written anew in the file's own form. */
function replacement(file: InputDocument, session: Session, job: Job): Chunks {
	const { parameters } = session;
	const original = originalOf(file) ?? { focus: focusOf(file, session, job) };
	const items = [...resultOn(original.focus, file, session, job)];
	if (original.focus !== null) checkReplacement(items, file, parameters);
	checkComments(file, parameters);
	job.writer.startFile();
	const edited = editDocument(file, original, items, parameters, job.policy);
	if (edited !== undefined) return edited;
	const endsItself = file.format === 'text' || file.format === 'html' || parameters.canonical;
	const form = { ...DEFAULTS[file.format], ...keptForm(file, items, parameters) };
	return write(items, form, session, job, endsItself ? '' : finalLineFeed(file));
}

export async function processDocument(source: Source, job: Job): Promise<Chunks> {
	const open = job.reformats ? undefined : await job.load();
	const session = open?.();
	const isEdit = job.command.isInPlace || session?.isUpdating === true;
	const file = await readDocument(source, job, isEdit);
	const reformatted = job.reformats ? reformat(file, job) : undefined;
	if (reformatted !== undefined) {
		job.outcome.hasResult = true;
		return reformatted;
	}
	return evaluateDocument(file, session ?? (await job.load())(), job);
}

function evaluateDocument(file: InputDocument, session: Session, job: Job): Chunks {
	if (job.command.isInPlace) return replacement(file, session, job);
	const original = session.isUpdating ? originalOf(file) : undefined;
	if (original !== undefined) return update(file, original, session, job);
	const items = resultOn(focusOf(file, session, job), file, session, job);
	return write(items, DEFAULTS[file.format] ?? {}, session, job);
}
