import { createWriteStream, existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { describeFileError } from '../../files/read-file.js';
import { XPathError } from '../../src/errors.js';
import { isStream, overwriteFile } from './overwrite.js';

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

function cannotWrite(name: string, error: unknown, outcome = ''): unknown {
	if (!(error instanceof Error) || !('syscall' in error)) return error;
	return new XPathError('FOER0000', `Cannot write ${name}: ${describeFileError(error)}${outcome}.`);
}

async function writeToStream(
	chunks: Chunks | Iterable<string>,
	stream: NodeJS.WritableStream,
	name: string,
): Promise<void> {
	try {
		await pipeline(chunks, stream, { end: stream !== process.stdout && stream !== process.stderr });
	} catch (error) {
		// A reader such as `head` may leave when it has enough.
		if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw cannotWrite(name, error);
	}
}

export function writeToStandardOutput(chunks: Chunks | Iterable<string>): Promise<void> {
	return writeToStream(chunks, process.stdout, 'the output');
}

/** These name what is open already. Opened again, a log that is appended to would start afresh. */
function openStream(path: string): NodeJS.WritableStream | undefined {
	const named = { '/dev/stdout': '1', '/dev/stderr': '2' }[path];
	const descriptor = named ?? /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
	if (descriptor === undefined) return undefined;
	if (descriptor === '1') return process.stdout;
	return descriptor === '2' ? process.stderr : createWriteStream('', { fd: Number(descriptor) });
}

export async function writeToFile(chunks: Chunks, path: string): Promise<void> {
	try {
		const stream = openStream(path) ?? (isStream(path) ? createWriteStream(path) : undefined);
		await (stream ? writeToStream(chunks, stream, path) : overwriteFile(chunks, path));
	} catch (error) {
		throw cannotWrite(path, error, existsSync(path) ? '; it is left as it was' : '');
	}
}
