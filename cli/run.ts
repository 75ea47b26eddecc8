import { parametersFromHost } from '../src/parameters/from-host.js';
import { resolvePolicy } from '../src/settings.js';
import type { Command } from './arguments.js';
import { evaluateOn, processDocument, slurp } from './documents.js';
import { openSource, type Source } from './input/source.js';
import type { Job, LoadedQuery } from './job.js';
import { processRecords } from './json-lines.js';
import { writeToFile, writeToStandardOutput } from './output/destination.js';
import { clearProgress, megabytes, showProgress } from './progress.js';

const LINE_FEED = Uint8Array.of(0x0a);

function createJob(command: Command): Job {
	const { spec, limits, namespaces, expression, queryFile } = command;
	const policy = resolvePolicy({ spec, limits });
	let query: Promise<LoadedQuery> | undefined;
	return {
		command,
		policy,
		given: parametersFromHost(command.parameters, policy.rules, {
			namespaceResolver: (prefix) => namespaces.get(prefix),
		}),
		reformats: (expression ?? queryFile) === undefined && !command.writesLines,
		query() {
			query ??= import('./query.js').then(({ loadQuery }) => loadQuery(command, policy));
			return query;
		},
	};
}

async function openWithProgress(index: number, { inputFiles, format }: Command): Promise<Source> {
	const source = await openSource(inputFiles[index], format);
	const { name, size } = source;
	const count = inputFiles.length > 1 ? ` (${index + 1} of ${inputFiles.length})` : '';
	async function* blocks(): AsyncGenerator<Uint8Array> {
		let read = 0;
		for await (const block of source.blocks) {
			read += block.length;
			showProgress(
				() =>
					`${megabytes(read)}${size ? `, ${Math.floor((100 * read) / size)}%` : ''} of ${name}${count}`,
			);
			yield block;
		}
	}
	return { ...source, blocks: blocks() };
}

async function* sourcesOf(command: Command): AsyncGenerator<Source> {
	for (const index of command.inputFiles.keys()) yield await openWithProgress(index, command);
}

async function* resultOf(source: Source, job: Job): AsyncGenerator<Uint8Array> {
	yield* source.format === 'jsonl'
		? processRecords(source, job)
		: await processDocument(source, job);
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

export async function run(command: Command): Promise<void> {
	const { outputFile = '-', inputFiles } = command;
	const job = createJob(command);
	if (command.isInPlace) {
		for (const [index, path] of inputFiles.entries()) {
			await writeToFile(resultOf(await openWithProgress(index, command), job), path);
		}
	} else if (outputFile === '-') await writeToStandardOutput(allResults(job, process.stdout.isTTY));
	else await writeToFile(allResults(job, false), outputFile);
}
