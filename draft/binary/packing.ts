// Numbers and text as binary data.

import { binary } from '../../functions/values/binary.js';
import { MAX_DIGITS, tooManyDigits } from '../../functions/values/decimal.js';
import { checkedInteger, float } from '../../functions/values/numbers.js';
import { define, type LibraryFunction } from '../../query/library/define.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import type { Charset } from '../../src/encodings/charset.js';
import { findCharset } from '../../src/encodings/find-charset.js';
import { descriptionOf, type XPathError } from '../../src/errors.js';
import { requireRoom } from '../../src/heap.js';
import { markedEncoding } from '../../src/input/decode.js';
import { toHex } from '../../src/model/binary.js';
import { NON_XML_CHARACTER } from '../../src/model/characters.js';
import { type Atomic, integer, numberValue, stringValue } from '../../src/model/items.js';
import { entries } from '../records.js';
import { binaryError, DATA, dataOf, newBytes, partOf } from './data.js';

const ORDER = '$order as xs:string? := ()';

/** Whether each has the least significant byte first. */
const ORDERS = new Map(
	Object.entries({
		'least-significant-first': true,
		'little-endian': true,
		LE: true,
		'most-significant-first': false,
		'big-endian': false,
		BE: false,
	}),
);

/** Between the order of the argument and the most significant first. It never gives the same array. */
function inOrder(bytes: Uint8Array, order: Atomic = 'BE'): Uint8Array {
	const isReversed = ORDERS.get(stringValue(order));
	if (isReversed === undefined)
		throw binaryError(
			'unknown-significance-order',
			`An order is one of ${[...ORDERS.keys()].join(', ')}.`,
		);
	return isReversed ? Uint8Array.from(bytes).reverse() : Uint8Array.from(bytes);
}

function floating(type: 'double' | 'float', bits: 64 | 32): LibraryFunction[] {
	return [
		define(`bin:pack-${type}($value as xs:${type}, ${ORDER}) as xs:base64Binary`, {
			run(value: Atomic, order: string | undefined, _context: RunContext) {
				const view = new DataView(new ArrayBuffer(bits / 8));
				const number = numberValue(value);
				// A runtime may give NaN any sign.
				if (Number.isNaN(number)) view.setUint16(0, bits === 64 ? 0x7ff8 : 0x7fc0);
				else view[`setFloat${bits}`](0, number);
				return binary(inOrder(new Uint8Array(view.buffer), order));
			},
		}),
		define(`bin:unpack-${type}($value as ${DATA}, $offset as xs:integer, ${ORDER}) as xs:${type}`, {
			run(value, offset, order) {
				const number = new DataView(inOrder(partOf(dataOf(value), offset, bits / 8), order).buffer)[
					`getFloat${bits}`
				](0);
				return bits === 64 ? number : float(number);
			},
		}),
	];
}

function unpacking(name: string, isSigned: boolean): LibraryFunction {
	return define(
		`bin:unpack-${name}($value as ${DATA}, $offset as xs:integer, $size as xs:integer, ${ORDER}) as xs:integer`,
		{
			run(value, offset, size, order) {
				const bytes = inOrder(partOf(dataOf(value), offset, size), order);
				if (size > MAX_DIGITS) throw tooManyDigits();
				const number = BigInt(`0x0${toHex(bytes)}`);
				return checkedInteger(isSigned ? BigInt.asIntN(8 * size, number) : number);
			},
		},
	);
}

function charsetNamed(encoding: string): Charset {
	try {
		return findCharset(encoding, 'FOUT1190');
	} catch (error) {
		throw binaryError('unknown-encoding', descriptionOf(error as XPathError));
	}
}

/** A byte order mark counts only if it agrees with the encoding that is given. */
function inferEncoding(
	bytes: Uint8Array,
	given: string | undefined,
): { encoding: string; offset: number } {
	const name = given === undefined ? 'utf-' : charsetNamed(given).name;
	const marked = markedEncoding(bytes.subarray(0, name.startsWith('utf-32') ? 4 : 3));
	if (marked?.startsWith(name))
		return { encoding: marked.toUpperCase(), offset: charsetNamed(marked).encode('\uFEFF').length };
	return {
		encoding:
			name === 'utf-16'
				? 'UTF-16BE'
				: name.startsWith('utf-')
					? name.toUpperCase().replace(/-$/, '-8')
					: (given as string),
		offset: 0,
	};
}

function decode(bytes: Uint8Array, given: string | undefined): string {
	const { encoding, offset } = inferEncoding(bytes, given);
	let text: string;
	requireRoom(2 * bytes.length);
	try {
		text = charsetNamed(encoding).decode(bytes.subarray(offset));
	} catch {
		throw binaryError('conversion-error', `The data is not valid ${encoding}.`);
	}
	if (text.search(NON_XML_CHARACTER) < 0) return text;
	throw binaryError('conversion-error', 'The data has a character that XML lacks.');
}

export const PACKING_FUNCTIONS: readonly LibraryFunction[] = [
	...floating('double', 64),
	...floating('float', 32),
	unpacking('integer', true),
	unpacking('unsigned-integer', false),
	define(
		`bin:pack-integer($value as xs:integer, $size as xs:integer, ${ORDER}) as xs:base64Binary`,
		{
			keepsAtomics: true,
			run(value, size, order, context) {
				let rest = BigInt(stringValue(value));
				const sign = rest < 0n ? -1n : 0n;
				const bytes = newBytes(numberValue(size), context).fill(Number(sign));
				for (let at = bytes.length - 1; at >= 0 && rest !== sign; at--, rest >>= 8n)
					bytes[at] = Number(rest & 0xffn);
				return binary(inOrder(bytes, order));
			},
		},
	),
	define(
		`bin:infer-encoding($data as ${DATA}, $encoding as xs:string? := ()) as record(encoding as xs:string, offset as xs:integer)`,
		{
			run(value, given) {
				const { encoding, offset } = inferEncoding(dataOf(value), given);
				return entries({ encoding, offset: integer(offset) });
			},
		},
	),
	define(
		`bin:decode-string($value as ${DATA}?, $encoding as xs:string? := (), $offset as xs:integer := 0, $size as xs:integer? := ()) as xs:string?`,
		{
			run: (value, encoding, offset, size) =>
				value && decode(partOf(dataOf(value), offset, size), encoding),
		},
	),
	define(
		'bin:encode-string($value as xs:string?, $encoding as xs:string := "UTF-8") as xs:base64Binary?',
		{
			run(text, encoding) {
				const charset = charsetNamed(encoding);
				if (text === undefined) return null;
				if (
					!charset.isUnicode &&
					[...text].some((one) => !charset.canEncode(one.codePointAt(0) as number))
				)
					throw binaryError('conversion-error', `The text has a character that ${encoding} lacks.`);
				return binary(charset.encode(text));
			},
		},
	),
];
