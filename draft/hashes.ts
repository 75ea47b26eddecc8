import { blake3 } from '@noble/hashes/blake3.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { readOptions } from '../functions/context/options.js';
import { stringOf } from '../functions/standard/strings.js';
import { binary, bytesOf, isBinaryAtomic } from '../functions/values/binary.js';
import { define } from '../query/library/define.js';
import { quote, XPathError } from '../src/errors.js';
import { collapseWhitespace } from '../src/model/characters.js';
import { DRAFT_RULES } from '../src/settings.js';

let crcTable: Uint32Array | undefined;

/** As in gzip and PNG. */
function crc32(bytes: Uint8Array): Uint8Array {
	crcTable ??= new Uint32Array(256).map((_, byte) => {
		let remainder = byte;
		for (let bit = 0; bit < 8; bit++)
			remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
		return remainder;
	});
	let sum = -1;
	for (const byte of bytes) sum = (sum >>> 8) ^ crcTable[(sum ^ byte) & 0xff];
	return Uint8Array.from([24, 16, 8, 0], (shift) => ~sum >>> shift);
}

const ALGORITHMS = new Map<string, (bytes: Uint8Array) => Uint8Array>(
	Object.entries({
		MD5: md5,
		'SHA-1': sha1,
		'SHA-256': sha256,
		'SHA-384': sha384,
		'SHA-512': sha512,
		BLAKE3: blake3,
		'CRC-32': crc32,
	}),
);

export const fnHash = define(
	'hash($value as (xs:string | xs:hexBinary | xs:base64Binary)?, $algorithm as xs:string := "MD5", $options as map(*)? := ()) as xs:hexBinary?',
	{
		run(value, name, options) {
			readOptions(options, {}, DRAFT_RULES);
			const algorithm = ALGORITHMS.get(collapseWhitespace(name).toUpperCase());
			if (algorithm === undefined)
				throw new XPathError(
					'FOHA0001',
					`There is no algorithm ${quote(name)}; there are ${[...ALGORITHMS.keys()].join(', ')}.`,
				);
			if (value === undefined) return null;
			const bytes = isBinaryAtomic(value)
				? bytesOf(value)
				: new TextEncoder().encode(stringOf(value));
			return binary(algorithm(bytes), 'hexBinary');
		},
	},
);
