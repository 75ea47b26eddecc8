// What goes to standard error while the command works: warnings, traces and progress.

import { formatMessage, type Message } from '../entries/documents.node.js';

const DELAY_MS = 1000;
const INTERVAL_MS = 200;
const ERASE_LINE = '\r\x1B[K';

let nextTime = 0;
let isShown = false;
const warnings = new Set<string>();

/** With nobody to read them, messages are lost, but the work goes on. */
export function writeError(text: string): void {
	if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
	process.stderr.write(text);
}

let write = writeError;

/** A thread's own standard error would hold the text back for as long as the thread is busy. */
export function sendMessagesTo(send: (text: string) => void): void {
	write = send;
}

export function startMessages(): void {
	nextTime = performance.now() + DELAY_MS;
	warnings.clear();
}

export function isOnTerminal(): boolean {
	return process.getBuiltinModule('node:tty').isatty(2);
}

export function showProgress(describe: () => string): void {
	if (performance.now() < nextTime) return;
	nextTime = performance.now() + INTERVAL_MS;
	if (!isOnTerminal()) return;
	const text = describe().replace(/\p{Cc}/gu, ' ');
	write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
	isShown = true;
}

export function clearProgress(): void {
	if (isShown) write(ERASE_LINE);
	isShown = false;
}

/** A warning that several inputs give is shown once. */
export function report(message: Message): void {
	const line = formatMessage(message);
	if (message.kind === 'warning' && warnings.size === warnings.add(line).size) return;
	clearProgress();
	write(`${line}\n`);
}

export function megabytes(bytes: number): string {
	return `${(bytes / 1e6).toFixed(1)} MB`;
}
