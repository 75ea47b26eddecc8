import { closeSync, ftruncateSync, openSync, rmSync } from 'node:fs';
import { EOL } from 'node:os';
import { dirname } from 'node:path';
import { bytesOf, isBinaryAtomic } from '../../functions/values/binary.js';
import { promote } from '../../functions/values/promotion.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import { parametersForFile } from '../../query/library/file-parameters.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import type { Charset } from '../../src/encodings/charset.js';
import { codePointName } from '../../src/errors.js';
import { markedEncoding } from '../../src/input/decode.js';
import { serializeItems } from '../../src/methods/index.js';
import { wrongType } from '../../src/model/conversion.js';
import type { Atomic, Item } from '../../src/model/items.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { toChunks } from '../../src/output/destinations.js';
import { PIECE_LENGTH } from '../../src/output/output.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import { type Content, replaceWith } from '../overwrite.js';
import { blocksOfFile } from '../read-file.js';
import { Spool, writeAt } from '../spool.js';
import {
	charsetFor,
	fileError,
	noteChange,
	onDisk,
	requireFolder,
	statOf,
	WRITES,
} from './disk.js';
import { readPart } from './reading.js';

/** Gives the bytes. `head` is the start of what comes before them in the file. */
type Encode = (head: Uint8Array) => Iterable<Uint8Array>;

/** A file that a failure has made longer is cut back. */
function writeInto(path: string, offset: number, content: Content): void {
	const old = statOf(path);
	// Another name of the file may lie outside the writable folders.
	if (old && old.nlink > 1) replaceWith({ blocks: () => blocksOfFile(path) }, path, false);
	const descriptor = openSync(path, old ? 'r+' : 'wx');
	try {
		let position = offset;
		for (const block of content.blocks()) {
			writeAt(descriptor, block, position);
			position += block.length;
		}
	} catch (error) {
		if (old) ftruncateSync(descriptor, old.size);
		else rmSync(path);
		throw error;
	} finally {
		closeSync(descriptor);
	}
}

/** The file is not touched until all bytes are there. Without `offset` it is replaced. */
function write(file: string, context: RunContext, encode: Encode, offset?: number | 'end'): null {
	return onDisk('write', file, context, (path, disk) => {
		const real = disk.toWrite(path);
		requireFolder(dirname(real));
		if (/[/\\]$/.test(file)) throw fileError('is-dir', `Cannot write ${file}: it names a folder.`);
		const size = offset === undefined ? 0 : (statOf(real)?.size ?? 0);
		const start = offset === 'end' ? size : (offset ?? 0);
		if (start < 0 || start > size)
			throw fileError('out-of-range', `${path} has ${size} bytes, and so no offset ${start}.`);
		const spool = new Spool();
		try {
			for (const chunk of encode(
				start === 0 ? new Uint8Array() : readPart(real, 0, Math.min(size, 4)),
			))
				spool.add(chunk);
			if (offset === undefined) replaceWith(spool, real, false);
			else writeInto(real, start, spool);
		} finally {
			spool.close();
		}
		noteChange([path, real], context);
		return null;
	});
}

function serialized(
	value: Sequence,
	parameters: Item | undefined,
	{ environment }: RunContext,
): Encode {
	const options = resolveOptions(parametersForFile(parameters, environment.rules), environment);
	return (head) =>
		toChunks(
			(settled) => serializeItems(listOf(value), settled),
			head.length === 0
				? options
				: { ...options, byteOrderMark: false, charset: following(head, options.charset) },
		);
}

/** Text that is added to a file keeps its byte order. */
function following(head: Uint8Array, charset: Charset): Charset {
	const marked = markedEncoding(head);
	return marked?.startsWith(charset.name) ? charsetFor(marked) : charset;
}

function encoded(texts: readonly string[], ending: string, encoding = 'UTF-8'): Encode {
	const charset = charsetFor(encoding);
	function encode(text: string, head: Uint8Array): Uint8Array {
		const wrong = charset.isUnicode
			? undefined
			: [...text].find((one) => !charset.canEncode(one.codePointAt(0) as number));
		if (wrong === undefined) return following(head, charset).encode(text);
		throw fileError(
			'io-error',
			`${codePointName(wrong.codePointAt(0) as number)} cannot be written in ${encoding}.`,
		);
	}
	return function* (head) {
		let text = head.length === 0 && /^utf-(?:16|32)$/.test(charset.name) ? '\uFEFF' : '';
		for (const one of texts) {
			text += one + ending;
			if (text.length < PIECE_LENGTH) continue;
			yield encode(text, head);
			text = '';
		}
		yield encode(text, head);
	};
}

function octets(value: Atomic): Encode {
	const bytes = bytesOf(
		isBinaryAtomic(value) ? value : (promote(value, 'base64Binary') ?? refuse(value)),
	);
	return () => [bytes];
}

function refuse(value: Atomic): never {
	throw wrongType('The argument $value', 'an xs:base64Binary or xs:hexBinary', [value]);
}

function family(verb: 'write' | 'append', offset: 'end' | undefined): LibraryFunction[] {
	return [
		define(
			`file:${verb}($file as xs:string, $value as item()*, $options as item()? := ()) as empty-sequence()`,
			{
				...WRITES,
				callsOptions: true,
				run: (file, value, options, context) =>
					write(file, context, serialized(value, options, context), offset),
			},
		),
		define(
			`file:${verb}-text($file as xs:string, $value as xs:string, $encoding as xs:string? := ()) as empty-sequence()`,
			{
				...WRITES,
				run: (file, text, encoding, context) =>
					write(file, context, encoded([text], '', encoding), offset),
			},
		),
		define(
			`file:${verb}-text-lines($file as xs:string, $lines as xs:string*, $encoding as xs:string? := ()) as empty-sequence()`,
			{
				...WRITES,
				run: (file, lines, encoding, context) =>
					write(file, context, encoded(lines, EOL, encoding), offset),
			},
		),
	];
}

export const WRITING_FUNCTIONS: readonly LibraryFunction[] = [
	...family('write', undefined),
	...family('append', 'end'),
	define(
		'file:write-binary($file as xs:string, $value as xs:anyAtomicType, $offset as xs:integer? := ()) as empty-sequence()',
		{
			...WRITES,
			run: (file, value, offset, context) => write(file, context, octets(value), offset),
		},
	),
	define('file:append-binary($file as xs:string, $value as xs:anyAtomicType) as empty-sequence()', {
		...WRITES,
		run: (file, value, context) => write(file, context, octets(value), 'end'),
	}),
];
