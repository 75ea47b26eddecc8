// Sends the results where they belong.

import { messageOf } from '../src/errors.js';
import type { Command } from './arguments.js';
import { readQuery } from './input/source.js';
import { writeToFile, writeToStandardOutput } from './output/destination.js';
import type { Producer } from './results.js';

/** Only a query that has functions can recurse. */
const MAY_HAVE_FUNCTIONS = /\bfunction\b|\bfn\s*[({]|\bimport\b/;

/** A thread takes time to start, so only a query that may need its stack gets one. */
async function producerFor(command: Command): Promise<Producer> {
	const query = await readQuery(command);
	if (query !== undefined && MAY_HAVE_FUNCTIONS.test(query)) {
		return (await import('./thread/start.js')).onDeepStack(command, query);
	}
	return (await import('./results.js')).producerOf(command, query);
}

async function replaceFiles(command: Command, produce: Producer): Promise<void> {
	const { inputFiles, expression, queryFile, parameters, writesLines } = command;
	const onlyChecks =
		(expression ?? queryFile) === undefined && !writesLines && Object.keys(parameters).length === 0;
	for (const [index, path] of inputFiles.entries()) {
		try {
			if (onlyChecks) for await (const _ of produce({ index }));
			else await writeToFile(produce({ index }), path);
		} catch (cause) {
			if (inputFiles.length === 1) throw cause;
			const written = (onlyChecks ? '' : inputFiles.slice(0, index).join(', ')) || 'none';
			const left = inputFiles.slice(onlyChecks ? 0 : index).join(', ');
			const note = ` Files written: ${written}. Left as they were: ${left}.`;
			throw new Error(
				messageOf(cause).replace(/$/m, () => note),
				{ cause },
			);
		}
	}
}

/** Says whether any input has given an item other than false. */
export async function run(command: Command): Promise<boolean> {
	const { outputFile = '-' } = command;
	const producer = await producerFor(command);
	// A reader that leaves early has had something to read.
	let hasResult = true;
	const produce: Producer = async function* (request) {
		hasResult = yield* producer(request);
		return hasResult;
	};
	if (command.isInPlace) await replaceFiles(command, produce);
	else if (outputFile !== '-') await writeToFile(produce({ isOnTerminal: false }), outputFile);
	else await writeToStandardOutput(produce({ isOnTerminal: process.stdout.isTTY }));
	return hasResult;
}
