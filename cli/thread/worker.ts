import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { sendMessagesTo } from '../messages.js';

import { type Producer, producerOf } from '../results.js';
import type { Order, Reply } from './start.js';

const port = parentPort as MessagePort;
sendMessagesTo((text) => port.postMessage(text));
const produce = producerOf(workerData.command, workerData.query);
let chunks: ReturnType<Producer>;

async function answer(order: Order): Promise<Reply> {
	if (order !== 'next') chunks = produce(order);
	try {
		const { done, value } = await chunks.next();
		return done ? { hasResult: value } : { chunk: value };
	} catch (error) {
		return { failure: (error as Error).message };
	}
}

port.on('message', async (order: Order) => port.postMessage(await answer(order)));
