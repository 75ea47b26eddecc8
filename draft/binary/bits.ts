// Bits count from 0, at the highest of the first byte.

import { binary } from '../../functions/values/binary.js';
import { define, type LibraryFunction } from '../../query/library/define.js';
import { type Atomic, integer, stringValue } from '../../src/model/items.js';
import { binaryError, DATA, dataOf } from './data.js';

function bitwise(name: string, combine: (left: number, right: number) => number): LibraryFunction {
	return define(`bin:${name}($value1 as ${DATA}?, $value2 as ${DATA}?) as xs:base64Binary?`, {
		run(first, second) {
			if (first === undefined || second === undefined) return null;
			const [left, right] = [dataOf(first), dataOf(second)];
			if (left.length !== right.length)
				throw binaryError(
					'differing-length-arguments',
					`One argument has ${left.length} bytes, and the other ${right.length}.`,
				);
			return binary(Uint8Array.from(left, (byte, index) => combine(byte, right[index])));
		},
	});
}

/** To the left. `byteAt` also gets indexes beyond the ends. */
function moved({ length }: Uint8Array, by: number, byteAt: (index: number) => number): Atomic {
	const whole = Math.floor(by / 8);
	const bits = by - 8 * whole;
	return binary(
		new Uint8Array(length).map(
			(_, index) => (byteAt(index + whole) << bits) | (byteAt(index + whole + 1) >> (8 - bits)),
		),
	);
}

function maskOf(bytes: Uint8Array, index: number): number {
	if (index < 0 || index >= 8 * bytes.length)
		throw binaryError(
			'index-out-of-range',
			`The data has ${8 * bytes.length} bits, and so none at ${index}.`,
		);
	return 0x80 >> (index % 8);
}

export const BIT_FUNCTIONS: readonly LibraryFunction[] = [
	bitwise('and', (left, right) => left & right),
	bitwise('or', (left, right) => left | right),
	bitwise('xor', (left, right) => left ^ right),
	define(`bin:not($value as ${DATA}?) as xs:base64Binary?`, {
		run: (value) => value && binary(Uint8Array.from(dataOf(value), (byte) => ~byte)),
	}),
	define(`bin:shift($value as ${DATA}?, $by as xs:integer) as xs:base64Binary?`, {
		run: (value, by) => value && moved(dataOf(value), by, (index) => dataOf(value)[index] ?? 0),
	}),
	define(`bin:rotate($value as ${DATA}?, $by as xs:integer) as xs:base64Binary?`, {
		keepsAtomics: true,
		run(value, by) {
			if (value === undefined) return null;
			const bytes = dataOf(value);
			const { length } = bytes;
			return moved(
				bytes,
				Number(BigInt(stringValue(by)) % BigInt(8 * length || 1)),
				(index) => bytes[(index + length) % length],
			);
		},
	}),
	define(`bin:count-bits-set($value as ${DATA}?) as xs:integer?`, {
		run(value) {
			let count = 0;
			for (const byte of value ? dataOf(value) : [])
				for (let rest = byte; rest > 0; rest &= rest - 1) count++;
			return value && integer(count);
		},
	}),
	define(`bin:is-bit-set($value as ${DATA}?, $index as xs:integer) as xs:boolean?`, {
		run: (value, index) =>
			value && (maskOf(dataOf(value), index) & dataOf(value)[Math.floor(index / 8)]) !== 0,
	}),
	define(
		`bin:set-bits($value as ${DATA}?, $indices as xs:integer*, $set as xs:boolean) as xs:base64Binary?`,
		{
			run(value, indexes, isSet) {
				if (value === undefined) return null;
				const bytes = Uint8Array.from(dataOf(value));
				for (const index of indexes) {
					const [mask, at] = [maskOf(bytes, index), Math.floor(index / 8)];
					bytes[at] = isSet ? bytes[at] | mask : bytes[at] & ~mask;
				}
				return binary(bytes);
			},
		},
	),
];
