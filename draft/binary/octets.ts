// Making, cutting and joining binary data.

import type { CallContext } from '../../functions/context/call-context.js';
import { binary } from '../../functions/values/binary.js';
import { define, type LibraryFunction } from '../../query/library/define.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import { quote } from '../../src/errors.js';
import { requireRoomForItems } from '../../src/heap.js';
import { type Atomic, IntegerAtomic, integer, toValue } from '../../src/model/items.js';
import { binaryError, DATA, dataOf, newBytes, partOf } from './data.js';

/** Leading zeros count, but for those that only fill the first octal digit. */
function fromDigits(name: string, bits: number, digit: RegExp): LibraryFunction {
	return define(`bin:${name}($value as xs:string?) as xs:base64Binary?`, {
		run(given) {
			if (given === undefined) return null;
			const text = given.replace(/[ \t\r\n_]/g, '');
			if (text.replace(digit, '') !== '')
				throw binaryError(
					'non-numeric-character',
					`${quote(given)} has a character that is no such digit.`,
				);
			const written = Array.from(text, (one) =>
				Number.parseInt(one, 16).toString(2).padStart(bits, '0'),
			).join('');
			const all = bits === 3 ? written.replace(/^0{1,2}/, '') : written;
			const padded = all.padStart(Math.ceil(all.length / 8) * 8, '0');
			return binary(
				new Uint8Array(padded.length / 8).map((_, index) =>
					Number.parseInt(padded.slice(8 * index, 8 * index + 8), 2),
				),
			);
		},
	});
}

function joined(parts: readonly Uint8Array[], context: CallContext): Atomic {
	const bytes = newBytes(
		parts.reduce((sum, { length }) => sum + length, 0),
		context,
	);
	parts.reduce((offset, part) => {
		bytes.set(part, offset);
		return offset + part.length;
	}, 0);
	return binary(bytes);
}

function asOctet(number: number): number {
	if (number >= 0 && number <= 0xff) return number;
	throw binaryError('octet-out-of-range', `An octet is from 0 to 255, and not ${number}.`);
}

function padding(side: 'left' | 'right'): LibraryFunction {
	return define(
		`bin:pad-${side}($value as ${DATA}?, $size as xs:integer, $octet as xs:integer := 0) as xs:base64Binary?`,
		{
			run(value, size, octet, context) {
				const filling = newBytes(size, context).fill(asOctet(octet));
				return (
					value &&
					joined(side === 'left' ? [filling, dataOf(value)] : [dataOf(value), filling], context)
				);
			},
		},
	);
}

function find(bytes: Uint8Array, offset: number, sought: Uint8Array, { run }: RunContext): number {
	if (sought.length === 0) return offset;
	for (
		let at = bytes.indexOf(sought[0], offset);
		at >= 0 && at + sought.length <= bytes.length;
		at = bytes.indexOf(sought[0], at + 1)
	) {
		if (sought.every((byte, index) => byte === bytes[at + index])) return at;
		run.spend(1);
	}
	return -1;
}

export const OCTET_FUNCTIONS: readonly LibraryFunction[] = [
	fromDigits('hex', 4, /[\dA-Fa-f]/g),
	fromDigits('octal', 3, /[0-7]/g),
	fromDigits('bin', 1, /[01]/g),
	define(`bin:to-octets($value as ${DATA}) as xs:unsignedByte*`, {
		run(value) {
			requireRoomForItems(dataOf(value).length);
			return toValue(Array.from(dataOf(value), (byte) => new IntegerAtomic(byte, 'unsignedByte')));
		},
	}),
	define('bin:from-octets($values as xs:integer*) as xs:base64Binary', {
		run: (octets) => binary(Uint8Array.from(octets, asOctet)),
	}),
	define(`bin:length($value as ${DATA}) as xs:integer`, {
		run: (value) => integer(dataOf(value).length),
	}),
	define(
		`bin:part($value as ${DATA}?, $offset as xs:integer, $size as xs:integer? := ()) as xs:base64Binary?`,
		{ run: (value, offset, size) => value && binary(partOf(dataOf(value), offset, size)) },
	),
	define(`bin:join($values as ${DATA}*) as xs:base64Binary`, {
		run: (values, context) => joined(values.map(dataOf), context),
	}),
	define(
		`bin:insert-before($value as ${DATA}?, $offset as xs:integer, $extra as ${DATA}?) as xs:base64Binary?`,
		{
			run(value, offset, extra, context) {
				if (value === undefined) return null;
				const rest = partOf(dataOf(value), offset);
				return joined(
					[partOf(dataOf(value), 0, offset), extra ? dataOf(extra) : new Uint8Array(), rest],
					context,
				);
			},
		},
	),
	padding('left'),
	padding('right'),
	define(`bin:find($value as ${DATA}?, $offset as xs:integer, $search as ${DATA}) as xs:integer?`, {
		run(value, offset, sought, context) {
			if (value === undefined) return null;
			partOf(dataOf(value), offset);
			const at = find(dataOf(value), offset, dataOf(sought), context);
			return at < 0 ? null : integer(at);
		},
	}),
];
