import { closeSync, openSync, readSync } from 'node:fs';
import { requireRoomForText } from '../../documents/platform.js';
import { readOptions } from '../../functions/context/options.js';
import { tooLarge } from '../../functions/context/resources.js';
import { binary } from '../../functions/values/binary.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import type { Charset } from '../../src/encodings/charset.js';
import { codePointName, describePosition } from '../../src/errors.js';
import { chooseCharset } from '../../src/input/decode.js';
import { NON_XML_CHARACTER, withoutByteOrderMark } from '../../src/model/characters.js';
import { asBoolean, asOptionalString } from '../../src/model/conversion.js';
import { type Item, itemsOf, MapItem, toValue } from '../../src/model/items.js';
import { DRAFT_RULES } from '../../src/settings.js';
import { Refusal } from '../file-system.js';
import { readFileWithin } from '../read-file.js';
import { charsetFor, existing, fileError, onDisk, READS } from './disk.js';

/** Gives `read` the real path of a file, and its size. */
function withFile<Result>(
	given: string,
	context: RunContext,
	read: (path: string, size: number) => Result,
): Result {
	return onDisk('read', given, context, (path, disk) => {
		const real = disk.toRead(path);
		const stats = existing(real);
		if (stats.isDirectory()) throw fileError('is-dir', `Cannot read ${path}: it is a folder.`);
		if (!stats.isFile() && !disk.isUnbounded) throw new Refusal('it is not a regular file');
		return read(real, stats.size);
	});
}

export function readPart(path: string, offset: number, length: number): Uint8Array {
	const bytes = new Uint8Array(length);
	const descriptor = openSync(path, 'r');
	try {
		for (let done = 0; done < length; ) {
			const count = readSync(descriptor, bytes, done, length - done, offset + done);
			if (count === 0) throw new Error('it has become shorter');
			done += count;
		}
		return bytes;
	} finally {
		closeSync(descriptor);
	}
}

function decode(bytes: Uint8Array, charset: Charset, replaces: boolean, path: string): string {
	try {
		return charset.decode(bytes);
	} catch {
		if (replaces && !charset.name.startsWith('utf-32'))
			return new TextDecoder(charset.name, { ignoreBOM: true }).decode(bytes);
		throw fileError(
			'io-error',
			`${path} is not valid ${charset.name.toUpperCase()}; give its encoding, or the option fallback.`,
		);
	}
}

const TEXT_OPTIONS = { encoding: asOptionalString, fallback: asBoolean };

/** `given` is the encoding, or a map of options. Line ends become line feeds. */
function readText(
	file: string,
	given: Item | undefined,
	hasFallback: boolean | undefined,
	context: RunContext,
): string {
	const { encoding, fallback = hasFallback ?? false } =
		given instanceof MapItem
			? readOptions(given, TEXT_OPTIONS, DRAFT_RULES)
			: { encoding: asOptionalString(itemsOf(given ?? null), 'The encoding') };
	const stated = encoding === undefined ? undefined : charsetFor(encoding);
	return withFile(file, context, (path) => {
		const bytes = readFileWithin(path, path, context.environment.limits.resourceBytes);
		requireRoomForText(bytes);
		const charset = chooseCharset(bytes, 'text', stated?.name ?? 'utf-8') as Charset;
		const text = withoutByteOrderMark(decode(bytes, charset, fallback, path)).replace(
			/\r\n?/g,
			'\n',
		);
		if (fallback) return text.replace(NON_XML_CHARACTER, '\uFFFD');
		const offset = text.search(NON_XML_CHARACTER);
		if (offset < 0) return text;
		throw fileError(
			'io-error',
			`${path} has ${codePointName(text.charCodeAt(offset))} at ${describePosition(text, offset)}, which is not an XML character; the option fallback replaces it.`,
		);
	});
}

const TEXT_PARAMETERS =
	'$file as xs:string, $options as item()? := (), $fallback as xs:boolean? := ()';

export const READING_FUNCTIONS: readonly LibraryFunction[] = [
	define(`file:read-text(${TEXT_PARAMETERS}) as xs:string`, { ...READS, run: readText }),
	define(`file:read-text-lines(${TEXT_PARAMETERS}) as xs:string*`, {
		...READS,
		run(...args) {
			const lines = readText(...args).split('\n');
			if (lines.at(-1) === '') lines.pop();
			return toValue(lines);
		},
	}),
	define(
		'file:read-binary($file as xs:string, $offset as xs:integer? := 0, $length as xs:integer? := ()) as xs:base64Binary',
		{
			...READS,
			run: (file, offset = 0, given, context) =>
				withFile(file, context, (path, size) => {
					const { resourceBytes } = context.environment.limits;
					if (offset === 0 && given === undefined)
						return binary(readFileWithin(path, path, resourceBytes));
					const length = given ?? size - offset;
					if (offset < 0 || length < 0 || offset + length > size)
						throw fileError(
							'out-of-range',
							`${path} has ${size} bytes, and so not ${length} from ${offset} on.`,
						);
					if (length > resourceBytes) throw tooLarge(path, resourceBytes);
					return binary(readPart(path, offset, length));
				}),
		},
	),
];
