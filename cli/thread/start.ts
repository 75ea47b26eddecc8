// Node's own stack holds some 1,500 calls of a query's functions; a thread's can be much deeper.

import { type Command, STANDARD_INPUT } from '../arguments.js';
import { writeError } from '../messages.js';
import type { Producer, QueryText, Request } from '../results.js';

const STACK_MEGABYTES = 64;

export type Order = Request | 'next';

/** With `hasResult`, the output is complete. A string is for standard error, and answers no order. */
export interface Reply {
	readonly chunk?: Uint8Array;
	readonly failure?: string;
	readonly hasResult?: boolean;
}

const OUT_OF_MEMORY =
	'XPDY0130: The heap is full; NODE_OPTIONS=--max-old-space-size=MEGABYTES gives it more.';

export function onDeepStack(
	command: Command,
	query: QueryText,
): { produce: Producer; stop(): Promise<unknown> } {
	const { Worker } = process.getBuiltinModule('node:worker_threads');
	const worker = new Worker(new URL('worker.js', import.meta.url), {
		workerData: { command, query },
		resourceLimits: { stackSizeMb: STACK_MEGABYTES },
		stdin: command.inputFiles.includes(STANDARD_INPUT),
	});
	if (worker.stdin) process.stdin.pipe(worker.stdin);
	let settle: (reply: Reply) => void;
	worker.on('message', (reply: Reply | string) =>
		typeof reply === 'string' ? writeError(reply) : settle(reply),
	);
	worker.on('error', ({ code, message }: NodeJS.ErrnoException) =>
		settle({ failure: code === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : message }),
	);

	const ask = (order: Order): Promise<Reply> => {
		worker.postMessage(order);
		return new Promise<Reply>((resolve) => {
			settle = resolve;
		});
	};
	const produce: Producer = async function* (request) {
		let reply = await ask(request);
		for (; reply.chunk !== undefined; reply = await ask('next')) yield reply.chunk;
		if (reply.failure !== undefined) throw new Error(reply.failure);
		return reply.hasResult === true;
	};
	// It may still be waiting for its input.
	return { produce, stop: () => worker.terminate() };
}
