// Sends the results where they belong.

import { diffFile, readQueryText, writeFile } from '../entries/node.js';
import type { Command } from './arguments.js';
import { openInput, type Producer, producerOf, type QueryText } from './results.js';
import { mayRecurse } from './thread/recursion.js';
import { onDeepStack } from './thread/start.js';

export const STANDARD_OUTPUT = '/dev/stdout';

async function readQuery({ queryFile, expression, limits }: Command): Promise<QueryText> {
	if (queryFile === undefined) return { text: expression, baseUri: undefined };
	const file = openInput(queryFile);
	return { text: await readQueryText(file, limits), baseUri: file.uri };
}

async function replaceFiles(command: Command, produce: Producer): Promise<void> {
	const { inputFiles, expression, queryFile, parameters, writesLines, showsDiff } = command;
	const onlyChecks =
		(expression ?? queryFile) === undefined && !writesLines && Object.keys(parameters).length === 0;
	const writes = !onlyChecks && !showsDiff;
	for (const [index, path] of inputFiles.entries()) {
		try {
			if (onlyChecks) for await (const _ of produce({ index }));
			else if (showsDiff) await writeFile(STANDARD_OUTPUT, diffFile(path, produce({ index })));
			else await writeFile(path, produce({ index }), { keepsSame: true });
		} catch (cause) {
			if (inputFiles.length === 1) throw cause;
			const written = (writes ? inputFiles.slice(0, index).join(', ') : '') || 'none';
			const note = ` Files written: ${written}. Left as they were: ${inputFiles.slice(writes ? index : 0).join(', ')}.`;
			throw new Error(
				(cause as Error).message.replace(/$/m, () => note),
				{ cause },
			);
		}
	}
}

/** Says whether any input has given an item other than false. */
export async function run(command: Command): Promise<boolean> {
	const { outputFile = '-' } = command;
	const query = await readQuery(command);
	// A thread takes time to start, so only a query that may need its stack gets one.
	const thread = mayRecurse(query.text ?? '') ? onDeepStack(command, query) : undefined;
	const producer = thread?.produce ?? producerOf(command, query);
	// A reader that leaves early has had something to read.
	let hasResult = true;
	const produce: Producer = async function* (request) {
		hasResult = yield* producer(request);
		return hasResult;
	};
	try {
		if (command.isInPlace) await replaceFiles(command, produce);
		else if (outputFile !== '-') await writeFile(outputFile, produce({ isOnTerminal: false }));
		else await writeFile(STANDARD_OUTPUT, produce({ isOnTerminal: process.stdout.isTTY }));
		return hasResult;
	} finally {
		await thread?.stop();
	}
}
