// One line on standard error, if that is a terminal, while work takes long.

const DELAY_MS = 1000;
const INTERVAL_MS = 200;
const ERASE_LINE = '\r\x1B[K';

let nextTime = performance.now() + DELAY_MS;
let isShown = false;

export function showProgress(describe: () => string): void {
	if (performance.now() < nextTime || !process.stderr.isTTY) return;
	nextTime = performance.now() + INTERVAL_MS;
	const text = describe().replace(/\p{Cc}/gu, ' ');
	process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
	isShown = true;
}

export function clearProgress(): void {
	if (isShown) process.stderr.write(ERASE_LINE);
	isShown = false;
}

export function megabytes(bytes: number): string {
	return `${(bytes / 1e6).toFixed(1)} MB`;
}
