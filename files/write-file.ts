import {
	closeSync,
	constants,
	existsSync,
	lstatSync,
	openSync,
	readlinkSync,
	writeSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { XPathError } from '../src/errors.js';
import { isStream, overwriteFile } from './overwrite.js';
import { describeFileError } from './read-file.js';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export function cannotWrite(name: string, error: unknown, outcome = ''): unknown {
	if (!(error instanceof Error) || !('syscall' in error || 'permission' in error)) return error;
	return new XPathError(
		'FOER0000',
		`Cannot write ${name}: ${describeFileError(error)}${outcome}.`,
		{ cause: error },
	);
}

/** A reader such as `head` may leave when it has enough. */
async function writeToDescriptor(chunks: Chunks, descriptor: number): Promise<void> {
	for await (const chunk of chunks) {
		for (let done = 0; done < chunk.length; ) {
			try {
				done += writeSync(descriptor, chunk, done);
			} catch (error) {
				const { code } = error as NodeJS.ErrnoException;
				if (code === 'EPIPE') return;
				if (code !== 'EAGAIN') throw error;
				await setTimeout(1);
			}
		}
	}
}

async function writeToStream(chunks: Chunks, stream: NodeJS.WritableStream): Promise<void> {
	// The callback of each write gets its error.
	const ignore = (): void => {};
	stream.on('error', ignore);
	for await (const chunk of chunks) {
		const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
			stream.write(chunk, resolve),
		);
		if (error?.code === 'EPIPE') return;
		if (error) throw error;
	}
	stream.off('error', ignore);
}

const MAX_LINKS = 40;

/** Some paths name what is open already. Opened again, a log that is appended to would start afresh. */
function descriptorAt(path: string, linksLeft = MAX_LINKS): number | undefined {
	const named =
		{ '/dev/stdout': '1', '/dev/stderr': '2' }[path] ??
		/^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
	if (named !== undefined) return Number(named);
	const isLink = linksLeft > 0 && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
	return isLink
		? descriptorAt(resolve(dirname(path), readlinkSync(path)), linksLeft - 1)
		: undefined;
}

/**
 * Gives a file its new content only once all of that is there, and leaves it alone if it has that already
 * and `keepsSame` is set. A device, a pipe or `/dev/stdout` is written as the chunks come.
 */
export async function writeFile(
	path: string,
	chunks: Chunks,
	{ keepsSame = false } = {},
): Promise<void> {
	let isOpen = false;
	try {
		const descriptor = descriptorAt(path);
		isOpen = descriptor !== undefined;
		if (descriptor === 1 || descriptor === 2)
			await writeToStream(chunks, descriptor === 1 ? process.stdout : process.stderr);
		else if (descriptor !== undefined) await writeToDescriptor(chunks, descriptor);
		else if (/[/\\]$/.test(path) || isStream(path)) {
			const opened = openSync(path, constants.O_WRONLY);
			await writeToDescriptor(chunks, opened).finally(() => closeSync(opened));
		} else await overwriteFile(chunks, path, keepsSame);
	} catch (error) {
		throw cannotWrite(
			path === '/dev/stdout' ? 'the output' : path,
			error,
			!isOpen && existsSync(path) ? '; it is left as it was' : '',
		);
	}
}
