import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { createSinglebyteDecoder, createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { quote, XPathError } from '../errors.js';
import { UNICODE_CHARSETS } from './unicode.js';

export interface Charset {
	readonly name: string;
	/** True if it has every character, and a byte order mark. */
	readonly isUnicode: boolean;
	canEncode(codePoint: number): boolean;
	encode(text: string): Uint8Array;
	/** Throws on bytes that are not valid. Keeps a byte order mark. */
	decode(bytes: Uint8Array): string;
}

type Codec = Pick<Charset, 'encode' | 'decode'>;

const MULTI_BYTE = ['big5', 'euc-jp', 'euc-kr', 'gb18030', 'gbk', 'iso-2022-jp', 'shift_jis'];
let createMultiByteCodec: ((name: string) => Codec) | undefined;

/** Their tables are large, so they come from an entry point of their own. */
export function enableMultiByteEncodings(createCodec: (name: string) => Codec): void {
	createMultiByteCodec = createCodec;
}

// The Encoding Standard reads these labels as supersets, whose added characters XML parsers refuse.
const EXACT_NAMES: readonly (readonly [RegExp, string])[] = [
	[/^(?:(?:us-?)?ascii|ansi_x3\.4-1968|iso646-us)$/, 'us-ascii'],
	[/^(?:iso[-_]?8859[-_]?1|latin-?1|l1|(?:cp|ibm)819|iso-ir-100|csisolatin1)$/, 'iso-8859-1'],
	[/^(?:iso[-_]?8859[-_]?9|latin5|l5|iso-ir-148|csisolatin5)$/, 'iso-8859-9'],
	[/^(?:iso[-_]?8859[-_]?11|tis-620)$/, 'iso-8859-11'],
];

const isEucPair = ([lead, trail]: Uint8Array): boolean => lead >= 0xa1 && trail >= 0xa1;

/** For these labels it has only a vendor's superset: which of its codes the label itself covers. */
const STANDARD_CODES = new Map<string, (code: Uint8Array) => boolean>([
	['euc-kr', (code) => isEucPair(code) && !(code[0] === 0xa2 && code[1] >= 0xe6)],
	['gb2312', isEucPair],
	['shift_jis', ([lead]) => lead !== 0x80 && lead !== 0x87 && lead < 0xed],
]);

const charsets = new Map(UNICODE_CHARSETS.map((charset) => [charset.name, charset]));

/** `errorCode` is the caller's code for an encoding that is not supported. */
export function findCharset(label: string, errorCode: string): Charset {
	const lowerCase = label.toLowerCase();
	const name = charsets.has(lowerCase)
		? lowerCase
		: (EXACT_NAMES.find(([labels]) => labels.test(lowerCase))?.[1] ?? normalizeEncoding(label));
	if (name === null || name === 'replacement' || name === 'x-user-defined') {
		throw new XPathError(
			errorCode,
			`The encoding ${quote(label)} is not supported; use UTF-8, UTF-16, UTF-32, US-ASCII, ` +
				'ISO-8859-n, windows-125n or another name from the WHATWG Encoding Standard.',
		);
	}
	const isStandard = STANDARD_CODES.get(lowerCase);
	const key = isStandard === undefined ? name : `standard ${lowerCase}`;
	let charset = charsets.get(key);
	if (charset === undefined) {
		charset = legacyCharset(
			isStandard ? lowerCase : name,
			legacyCodec(name, errorCode),
			isStandard,
		);
		charsets.set(key, charset);
	}
	return charset;
}

function legacyCodec(name: string, errorCode: string): Codec {
	if (name === 'us-ascii') return asciiCodec();
	if (!MULTI_BYTE.includes(name)) {
		return { encode: createSinglebyteEncoder(name), decode: createSinglebyteDecoder(name) };
	}
	if (createMultiByteCodec !== undefined) return createMultiByteCodec(name);
	throw new XPathError(
		errorCode,
		`The tables of ${name} are not loaded; import 'fontoxpath-serialize/multi-byte-encodings'.`,
	);
}

function asciiCodec(): Codec {
	const decodeLatin1 = createSinglebyteDecoder('iso-8859-1');
	return {
		encode: createSinglebyteEncoder('iso-8859-1'),
		decode(bytes) {
			if (bytes.some((byte) => byte > 0x7f)) throw new RangeError('A byte is above 127');
			return decodeLatin1(bytes);
		},
	};
}

function legacyCharset(
	name: string,
	codec: Codec,
	isStandard?: (code: Uint8Array) => boolean,
): Charset {
	const known = new Map<number, boolean>();
	// Encoding alone is no proof: Shift_JIS writes the yen sign as a backslash.
	const survives = (character: string): boolean => {
		try {
			const code = codec.encode(character);
			return codec.decode(code) === character && (code[0] < 0x80 || (isStandard?.(code) ?? true));
		} catch {
			return false;
		}
	};
	return {
		...codec,
		name,
		isUnicode: false,
		canEncode(codePoint) {
			let answer = known.get(codePoint);
			if (answer === undefined) {
				answer = survives(String.fromCodePoint(codePoint));
				known.set(codePoint, answer);
			}
			return answer;
		},
	};
}
