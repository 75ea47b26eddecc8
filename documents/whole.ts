// Runs the query on inputs that are read whole.

import { fileTexts } from '../functions/standard/csv/separators.js';
import { knownDocuments } from '../functions/standard/documents.js';
import type { QueryNode } from '../query/nodes/node.js';
import { TableNode } from '../query/nodes/table/table-node.js';
import type { Session } from '../query/session.js';
import { withLineFeeds } from '../src/model/characters.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { editDocument, keptForm, type Original, originalOf } from './edit/document.js';
import { hasOneRoot, spliceXml } from './edit/markup/xml.js';
import { checkComments, checkReplacement } from './edit/refusals.js';
import { isBytes } from './input/blocks.js';
import { type InputDocument, isXmlFile, readDocument } from './input/document.js';
import { isJson } from './input/formats.js';
import type { Consumer, Source } from './input/source.js';
import { converted, gathering } from './input/source.js';
import { warnOfDefaultNamespace } from './query/default-namespace.js';
import type { DocumentQuery } from './query/document-query.js';
import { withInputNote } from './query/input-notes.js';
import { finalLineFeed } from './reformat/file-form.js';
import { canReformatJson, reformatJsonFile } from './reformat/json.js';
import { withText } from './reformat/stray-bytes.js';
import { isMarkupMethod, reformatXml } from './reformat/xml.js';
import { JSON_DEFAULTS, type ResultWriter } from './result-writer.js';

export type Chunks = Iterable<Uint8Array>;

/** For the result of a query, by the format of its input. */
export const WHOLE_DEFAULTS: Readonly<Record<string, ParameterValues>> = {
	html: { method: 'html', indent: false },
	json: JSON_DEFAULTS,
	jsonc: JSON_DEFAULTS,
	text: { method: 'text' },
};

function write(
	items: Iterable<Item>,
	defaults: ParameterValues,
	session: Session,
	writer: ResultWriter,
	ending = '',
): Chunks {
	const chosen = writer.chosenIn(session);
	const options = resolveOptions({ ...defaults, ...chosen }, writer.policy);
	const pieces = writer.write(items, chosen);
	const endsItself = writer.writesLines || options.method === 'csv';
	const source: PieceSource = function* (settled) {
		yield* pieces(settled);
		if (!endsItself) yield ending;
	};
	return toChunks(source, options);
}

export function evaluateOn(
	focus: Item | undefined,
	defaults: ParameterValues,
	query: DocumentQuery,
	writer: ResultWriter,
): Chunks {
	const session = query.open();
	return write(query.watch(session.evaluate(focus)), defaults, session, writer);
}

/** Undefined if the parameters ask for more than the text of the file can give. */
function reformat(
	file: InputDocument,
	{ given, policy }: ResultWriter,
	replaces: boolean,
): Chunks | undefined {
	if (isXmlFile(file) && isMarkupMethod(given)) return reformatXml(file, given, policy);
	const isAsItIs = Object.keys(given).length === 0;
	if (isAsItIs && (replaces || file.format === 'jsonc')) {
		file.parse();
		return [file.bytes];
	}
	if (!isJson(file.format) || !canReformatJson(given)) return undefined;
	if (replaces && file.format === 'jsonc') {
		file.parse();
		checkComments(file, given);
	}
	return reformatJsonFile(file, given, policy);
}

/** One run of the query on one file. */
class DocumentRun {
	constructor(
		private readonly file: InputDocument,
		private readonly session: Session,
		private readonly query: DocumentQuery,
		private readonly writer: ResultWriter,
	) {}

	/** An updating query on markup gives the edited file, if its result can be that. */
	results(): Chunks {
		const { file, session, writer } = this;
		const defaults = WHOLE_DEFAULTS[file.format] ?? {};
		const original = session.isUpdating ? originalOf(file) : undefined;
		if (original === undefined)
			return write(this.resultOn(this.focus(), false), defaults, session, writer);
		const items = this.editOf(original);
		if (isBytes(items)) return [items];
		const isOneTree = items.length === 1 && hasOneRoot(items as QueryNode[]);
		const edited =
			isOneTree &&
			editDocument(file, original, items, writer.chosenIn(session), writer.policy, false);
		return edited || write(items, defaults, session, writer);
	}

	/** The new content of the file: an edit if it can be, and else written anew in the file's own form. */
	replacement(): Chunks {
		const { file, session, writer } = this;
		const chosen = writer.chosenIn(session);
		const original = originalOf(file) ?? { focus: this.focus() };
		const items = this.editOf(original);
		if (isBytes(items)) return [items];
		if (original.focus !== null) checkReplacement(items, file.source, chosen);
		checkComments(file, chosen);
		const edited = editDocument(file, original, items, chosen, writer.policy, true);
		if (edited !== undefined) return edited;
		const endsItself = file.format === 'text' || file.format === 'html' || chosen.canonical;
		const form = { ...WHOLE_DEFAULTS[file.format], ...keptForm(file, items, chosen) };
		return write(items, form, session, writer, endsItself ? '' : finalLineFeed(file));
	}

	/** The query has no result, and leaves the file as it is. */
	puts(replaces: boolean): Chunks {
		Array.from(this.resultOn(this.focus(), false));
		return replaces ? [this.file.bytes] : [];
	}

	/** The new bytes if the updates need no new tree, and else the query's result. */
	private editOf({ focus, markup }: Original): readonly Item[] | Uint8Array {
		const { file, session, writer, query } = this;
		const maySplice =
			markup &&
			session.isUpdating &&
			isXmlFile(file) &&
			Object.keys(writer.chosenIn(session)).length === 0;
		if (!maySplice) return [...this.resultOn(focus, true)];
		this.enter(markup.document, true);
		query.hasResult = true;
		try {
			const updates = session.pendingUpdates(markup.document);
			const text = spliceXml(file, markup, updates, writer.policy);
			return text === undefined
				? session.apply(updates, markup.document)
				: withText(file, text).bytes;
		} catch (error) {
			throw withInputNote(error, file);
		}
	}

	private focus(): Item | null {
		const { file, query, writer } = this;
		const changesLineEnds =
			!query.isGiven &&
			!writer.writesLines &&
			file.format === 'text' &&
			'line-ending' in writer.given;
		return changesLineEnds ? withLineFeeds(file.text) : file.parse();
	}

	private enter(focus: Item | null, isEdit: boolean): void {
		const { file, session, query } = this;
		const run = { evaluation: session.host.run };
		if (typeof focus === 'string') fileTexts(run).set(focus, file.name);
		if (focus instanceof TableNode && isXmlFile(file)) {
			if (file.source.uri !== undefined) knownDocuments(run).set(file.source.uri, focus);
			warnOfDefaultNamespace(focus, session, isEdit, query.notices);
		}
	}

	private *resultOn(focus: Item | null, isEdit: boolean): Generator<Item> {
		const { file, session, query } = this;
		this.enter(focus, isEdit);
		try {
			// A null cannot be a context item, so on it any query gives nothing.
			if (focus !== null) yield* query.watch(session.evaluate(focus));
		} catch (error) {
			throw withInputNote(error, file);
		}
	}
}

/** `replaces` says that the result is to take the place of the input. */
export function convertWhole(
	source: Source,
	query: DocumentQuery,
	writer: ResultWriter,
	replaces: boolean,
): Consumer<Uint8Array> {
	const reformats = !query.isGiven && !writer.writesLines;
	// A fault in the query shows before any of the input is read.
	const opened = reformats ? undefined : query.open();
	const isEdited = replaces || opened?.isUpdating === true;
	const use = {
		isEdited,
		keepsBytes: isEdited || reformats,
		namesXhtml: opened !== undefined && query.namesXhtml(opened),
	};
	return converted(gathering(source), (bytes) => {
		const file = readDocument(bytes, source, use);
		const reformatted = reformats ? reformat(file, writer, replaces) : undefined;
		query.hasResult ||= reformatted !== undefined;
		query.recordNumber = 1;
		if (reformatted !== undefined) return reformatted;
		const run = new DocumentRun(file, opened ?? query.open(), query, writer);
		if (opened?.onlyPuts) return run.puts(replaces);
		return replaces ? run.replacement() : run.results();
	});
}
