// Makes the bytes that the command writes.

import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
	type DocumentOptions,
	editRecords,
	type NamedInput,
	type Summary,
	serializeInputs,
} from '../entries/documents.node.js';
import { fileSystem, localFiles, openFile } from '../entries/node.js';
import { type Command, STANDARD_INPUT } from './arguments.js';
import { describeFailure } from './failures.js';
import { advise } from './hints.js';
import { clearProgress, megabytes, report, showProgress, startMessages } from './messages.js';

/** For the new content of one of the input files, or else for all results. */
export type Request = { readonly index: number } | { readonly isOnTerminal: boolean };

/** Its errors have the text that the user is to see. In the end it says whether there has been a result. */
export type Producer = (request: Request) => AsyncGenerator<Uint8Array, boolean>;

export interface QueryText {
	readonly text: string | undefined;
	readonly baseUri: string | undefined;
}

const LINE_FEED = Uint8Array.of(0x0a);

export function openInput(path: string): ReturnType<typeof openFile> {
	return path === STANDARD_INPUT
		? { input: process.stdin, name: 'standard input' }
		: openFile(path);
}

function openWithProgress(index: number, { inputFiles }: Command): NamedInput {
	const opened = openInput(inputFiles[index]);
	const { name, size } = opened;
	const count = inputFiles.length > 1 ? ` (${index + 1} of ${inputFiles.length})` : '';
	async function* blocks(): AsyncGenerator<Uint8Array> {
		let read = 0;
		for await (const block of opened.input) {
			read += block.length;
			showProgress(
				() =>
					`${megabytes(read)}${size ? `, ${Math.floor((100 * read) / size)}%` : ''} of ${name}${count}`,
			);
			yield block;
		}
	}
	return { ...opened, input: blocks() };
}

/** A query may read any file. It writes below --allow-write, but never over an input or the output. */
function filesFor({
	inputFiles,
	outputFile = '-',
	queryFile = '-',
	isInPlace,
	writableFolders,
}: Command): DocumentOptions['fileSystem'] {
	const ofInput = isInPlace
		? 'it gets the result of --in-place'
		: 'it is an input, which only --in-place replaces';
	const reserved = new Map([
		...inputFiles.map((path) => [path, ofInput] as const),
		[queryFile, 'it is the query'],
		[outputFile, 'it gets the result of -o'],
	]);
	reserved.delete('-');
	return fileSystem(sep, {
		writable: writableFolders,
		currentDirectory: process.cwd(),
		reserved,
		putsOnce: true,
	});
}

function optionsOf(
	command: Command,
	baseUri = pathToFileURL(process.cwd() + sep).href,
): DocumentOptions {
	const { spec, limits, parameters, externalEntities, format, each, eachValue, encoding, csv } =
		command;
	return {
		...{ spec, limits, parameters, externalEntities, format, each, eachValue, encoding, csv },
		baseUri,
		lines: command.writesLines,
		textVariables: Object.fromEntries(command.variables),
		resolveResource: localFiles(),
		fileSystem: filesFor(command),
		namespaceResolver: (prefix) => command.namespaces.get(prefix),
		onMessage: report,
		advise,
		// Only its own few functions, such as fontoxpath:evaluate, need the engine.
		engine: () => createRequire(import.meta.url)('fontoxpath'),
	};
}

async function* allResults(
	command: Command,
	text: string | undefined,
	options: DocumentOptions,
	isOnTerminal: boolean,
): AsyncGenerator<Uint8Array, Summary> {
	const { inputFiles, slurps, outputFile, outputFolder } = command;
	function* inputs(): Generator<NamedInput> {
		for (const index of inputFiles.keys()) yield openWithProgress(index, command);
	}
	const chunks = serializeInputs(text, inputFiles.length > 0 ? inputs() : undefined, {
		...options,
		slurp: slurps,
		outputName: outputFile,
		outputFolder: outputFolder && pathToFileURL(outputFolder).href,
	});
	let [written, endsLine] = [0, true];
	try {
		for (;;) {
			const { done, value } = await chunks.next();
			// Keeps the prompt off the last line; a file or pipe gets the result and nothing more.
			if (done && isOnTerminal && !endsLine) yield LINE_FEED;
			if (done) return value;
			[written, endsLine] = [written + value.length, value.at(-1) === LINE_FEED[0]];
			if (isOnTerminal) clearProgress();
			else if (inputFiles.length === 0) showProgress(() => `${megabytes(written)} written`);
			yield value;
		}
	} finally {
		await chunks.return({ hasResult: true });
	}
}

export function producerOf(command: Command, { text, baseUri }: QueryText): Producer {
	const options = optionsOf(command, baseUri);
	let hasResult = false;
	function edited(index: number): AsyncGenerator<Uint8Array, Summary> {
		const { input, ...own } = openWithProgress(index, command);
		return editRecords(text, input, { ...options, ...own });
	}
	startMessages();
	return async function* (request) {
		try {
			const summary = yield* 'index' in request
				? edited(request.index)
				: allResults(command, text, options, request.isOnTerminal);
			hasResult ||= summary.hasResult;
			return hasResult;
		} catch (cause) {
			throw new Error(describeFailure(cause, command), { cause });
		} finally {
			clearProgress();
		}
	};
}
