// Inputs that are read whole: XML, JSON and text, and all inputs under --slurp.

import type { Session } from '../query/session.js';
import type { DecodedText } from '../src/input/decode.js';
import { parseDocument } from '../src/input/xml/parse.js';
import { ArrayItem, type Item, membersOf, NodeItem, type Value } from '../src/model/items.js';
import { keepLocation } from '../src/model/source-form.js';
import { domTree } from '../src/model/tree.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { type JsonText, readJson } from './input/json.js';
import { readRecords } from './input/records.js';
import { readWhole, type Source } from './input/source.js';
import { type Job, JSON_DEFAULTS } from './job.js';
import { fileFormOf, finalLineFeed } from './reformat/file-form.js';
import { canReformatJson, reformatJson } from './reformat/json.js';
import { isMarkupMethod, rewriteXml } from './reformat/xml.js';

type Chunks = Iterable<Uint8Array>;

function read(source: Source, { policy }: Job): Promise<DecodedText> {
	const kind = source.format === 'xml' ? 'xml' : source.format === 'text' ? 'text' : 'json';
	return readWhole(source, kind, policy.limits.resourceBytes);
}

function toItem(
	{ name, format, uri }: Source,
	{ text }: DecodedText,
	{ policy }: Job,
): Item | null {
	if (format === 'text') return text;
	if (format !== 'xml') return readJson({ text, name }, policy.limits.depth);
	const document = parseDocument(text, name, policy.limits);
	keepLocation(document, { baseUri: uri, documentUri: uri });
	return new NodeItem(document, domTree);
}

function followedBy(source: PieceSource, ending: string): PieceSource {
	return function* (options) {
		yield* source(options);
		yield ending;
	};
}

/** `focus` is null for JSON's null, on which any query gives nothing. */
export async function evaluateOn(
	focus: Item | null | undefined,
	defaults: ParameterValues,
	job: Job,
	ending = '',
	opened?: Session,
): Promise<Chunks> {
	const query = await job.query();
	const session = opened ?? query.open();
	const options = resolveOptions({ ...defaults, ...session.parameters }, job.policy);
	const pieces = query.write(focus === null ? [] : session.evaluate(focus));
	return toChunks(
		job.command.writesLines || options.method === 'csv' ? pieces : followedBy(pieces, ending),
		options,
	);
}

export async function processDocument(source: Source, job: Job): Promise<Chunks> {
	const { given, policy, reformats, command } = job;
	const { name, format } = source;
	const file = await read(source, job);
	if (format === 'xml' && reformats && isMarkupMethod(given))
		return rewriteXml(file, name, given, policy);
	if (format === 'json' && reformats && canReformatJson(given)) {
		const options = resolveOptions(
			{ ...JSON_DEFAULTS, ...fileFormOf(file, given), ...given },
			policy,
		);
		return toChunks(reformatJson([{ text: file.text, name }], false, finalLineFeed(file)), options);
	}

	const focus = toItem(source, file, job);
	const defaults = {
		json: JSON_DEFAULTS,
		jsonl: JSON_DEFAULTS,
		xml: {},
		text: { method: 'text' as const },
	}[format];
	if (!command.isInPlace) return evaluateOn(focus, defaults, job);
	// A file that a query changes in place keeps its form, as one that is reformatted does.
	const session = (await job.query()).open();
	if (format === 'xml' && isMarkupMethod(session.parameters) && !command.writesLines) {
		return rewriteXml(file, name, session.parameters, policy, [...session.evaluate(focus as Item)]);
	}
	const ending = format === 'text' || session.parameters.canonical ? '' : finalLineFeed(file);
	return evaluateOn(
		focus,
		{ ...defaults, ...fileFormOf(file, session.parameters) },
		job,
		ending,
		session,
	);
}

/** Each record, JSON text, XML document or text file is a member of one array. */
export async function slurp(sources: AsyncIterable<Source>, job: Job): Promise<Chunks> {
	const { given, policy } = job;
	const parts: (JsonText | Value)[] = [];
	for await (const source of sources) {
		const { name, format } = source;
		if (format === 'jsonl') {
			for await (const records of readRecords(source, policy.limits.resourceBytes)) {
				for (const record of records) parts.push(record);
			}
		} else {
			const file = await read(source, job);
			parts.push(
				format === 'json' ? { text: file.text, name, multiple: true } : toItem(source, file, job),
			);
		}
	}
	const isJson = (part: JsonText | Value): part is JsonText =>
		typeof part === 'object' && !(part instanceof NodeItem);
	if (job.reformats && canReformatJson(given) && parts.every(isJson)) {
		return toChunks(
			reformatJson(parts, true, ''),
			resolveOptions({ ...JSON_DEFAULTS, ...given }, policy),
		);
	}
	const members = parts.flatMap((part) => {
		if (!isJson(part)) return [part];
		const value = readJson(part, policy.limits.depth);
		return part.multiple ? membersOf(value as ArrayItem) : [value];
	});
	return evaluateOn(new ArrayItem(members), parts.every(isJson) ? JSON_DEFAULTS : {}, job);
}
