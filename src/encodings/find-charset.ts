import { quote, XPathError } from '../errors.js';
import { type Charset, type Codec, MULTI_BYTE } from './charset.js';
import { platformCodec } from './platform-codec.js';
import { createRepertoireTest, findRepertoire, type Repertoire } from './repertoires.js';
import { UNICODE_CHARSETS } from './unicode.js';

let createTableCodec: ((name: string) => Codec) | undefined;

/** The tables are large, so they come from an entry point of their own. */
export function enableEncodingTables(createCodec: (name: string) => Codec): void {
	createTableCodec = createCodec;
}

const charsets = new Map(UNICODE_CHARSETS.map((charset) => [charset.name, charset]));

/** `errorCode` is the caller's code for an encoding that is not supported. */
export function findCharset(label: string, errorCode: string): Charset {
	const lowerCase = label.toLowerCase();
	const known = charsets.get(lowerCase);
	if (known !== undefined) return known;
	const repertoire = findRepertoire(lowerCase);
	if (repertoire === undefined) {
		throw new XPathError(
			errorCode,
			`The encoding ${quote(label)} is not supported; use UTF-8, UTF-16, UTF-32, US-ASCII, ` +
				'ISO-8859-n, windows-125n or another name from the WHATWG Encoding Standard.',
		);
	}
	const { name, codec = name } = repertoire;
	const charset = charsets.get(name) ?? legacyCharset(repertoire, legacyCodec(codec, errorCode));
	charsets.set(name, charset);
	return charset;
}

function legacyCodec(name: string, errorCode: string): Codec {
	if (name === 'us-ascii') return asciiCodec(legacyCodec('iso-8859-1', errorCode));
	const codec =
		createTableCodec?.(name) ?? (MULTI_BYTE.includes(name) ? undefined : platformCodec(name));
	if (codec !== undefined) return codec;
	throw new XPathError(
		errorCode,
		`The tables of ${name} are not loaded; import 'fontoxpath-serialize/multi-byte-encodings'.`,
	);
}

function asciiCodec(latin1: Codec): Codec {
	return {
		encode: latin1.encode,
		decode(bytes) {
			if (bytes.some((byte) => byte > 0x7f)) throw new RangeError('A byte is above 127');
			return latin1.decode(bytes);
		},
	};
}

function legacyCharset(repertoire: Repertoire, codec: Codec): Charset {
	const known = new Map<number, boolean>();
	const isInRepertoire = createRepertoireTest(repertoire);
	// Encoding alone is no proof: Shift_JIS writes the yen sign as a backslash.
	const survives = (character: string): boolean => {
		try {
			const code = codec.encode(character);
			return codec.decode(code) === character && isInRepertoire(character, code);
		} catch {
			return false;
		}
	};
	return {
		...codec,
		name: repertoire.name,
		isUnicode: false,
		ambiguous: repertoire.ambiguous ?? '',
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
