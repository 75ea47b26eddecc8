// Makes the bytes that the command writes.

import './tables.js';
import type { Command } from './arguments.js';
import { evaluateOn, processDocument } from './documents.js';
import { keepingContent } from './edit/refusals.js';
import { describeFailure } from './failures.js';
import { hasRecords } from './input/batches.js';
import { gzipped } from './input/gzip.js';
import { openSource, type Source } from './input/source.js';
import { createJob, type Job } from './job.js';
import { clearProgress, megabytes, showProgress, startMessages } from './messages.js';
import { processRecords } from './records.js';
import { slurp } from './slurp.js';

/** For the new content of one of the input files, or else for all results. */
export type Request = { readonly index: number } | { readonly isOnTerminal: boolean };

/** Its errors have the text that the user is to see. In the end it says whether there has been a result. */
export type Producer = (request: Request) => AsyncGenerator<Uint8Array, boolean>;

const LINE_FEED = Uint8Array.of(0x0a);

function openWithProgress(index: number, command: Command): Promise<Source> {
	const { inputFiles } = command;
	const count = inputFiles.length > 1 ? ` (${index + 1} of ${inputFiles.length})` : '';
	let read = 0;
	return openSource(inputFiles[index], command, (length, name, size) => {
		read += length;
		showProgress(
			() =>
				`${megabytes(read)}${size ? `, ${Math.floor((100 * read) / size)}%` : ''} of ${name}${count}`,
		);
	});
}

async function* sourcesOf(command: Command): AsyncGenerator<Source> {
	for (const index of command.inputFiles.keys()) yield await openWithProgress(index, command);
}

async function* resultOf(source: Source, job: Job): AsyncGenerator<Uint8Array> {
	yield* hasRecords(source, job) ? processRecords(source, job) : await processDocument(source, job);
}

/** The result for each input starts on a line of its own. */
async function* allResults(job: Job, isOnTerminal: boolean): AsyncGenerator<Uint8Array> {
	const { command } = job;
	let endsLine = true;
	let written = 0;
	async function* pass(
		chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
	): AsyncGenerator<Uint8Array> {
		if (!endsLine) yield LINE_FEED;
		endsLine = true;
		for await (const chunk of chunks) {
			if (chunk.length === 0) continue;
			written += chunk.length;
			if (isOnTerminal) clearProgress();
			else if (command.inputFiles.length === 0) showProgress(() => `${megabytes(written)} written`);
			endsLine = chunk.at(-1) === LINE_FEED[0];
			yield chunk;
		}
	}
	if (command.inputFiles.length === 0) yield* pass(await evaluateOn(undefined, {}, job));
	else if (command.slurps) yield* pass(await slurp(sourcesOf(command), job));
	else for await (const source of sourcesOf(command)) yield* pass(resultOf(source, job));
	// Keeps the prompt off the last line; a file or pipe gets the result and nothing more.
	if (isOnTerminal && !endsLine) yield LINE_FEED;
}

/** `query` is the text of the query, if there is one. */
export function producerOf(command: Command, query: string | undefined): Producer {
	let job: Job | undefined;
	startMessages();
	return async function* (request) {
		try {
			job ??= createJob(command, query);
			job.heap.enter();
			if ('isOnTerminal' in request) yield* allResults(job, request.isOnTerminal);
			else {
				const source = await openWithProgress(request.index, command);
				const content = keepingContent(source, (watched) => resultOf(watched, job as Job));
				yield* source.isPacked ? gzipped(content) : content;
			}
			return job.outcome.hasResult;
		} catch (cause) {
			throw new Error(describeFailure(cause, command), { cause });
		} finally {
			clearProgress();
		}
	};
}
