// What each label may write. The Encoding Standard, whose codecs are used, reads most labels as a
// vendor's superset; iconv, and so XML parsers, refuse the added codes or read other characters.

import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';

export interface Repertoire {
	readonly name: string;
	/** The name of its codec, if that is a superset with another name. */
	readonly codec?: string;
	/** Whether both bytes of a code must be from A1 on, as in EUC. */
	readonly isEuc?: boolean;
	/** Codes and ranges of codes that are never written, in hexadecimal. */
	readonly excluded?: string;
	readonly ambiguous?: string;
}

const JIS_DISPUTED = '8160-8161 817C 8191-8192 81CA';

/** A row without `labels` is for those that the Encoding Standard gives to its name. */
const REPERTOIRES: readonly (Repertoire & { readonly labels?: RegExp })[] = [
	{ name: 'us-ascii', labels: /^(?:(?:us-?)?ascii|ansi_x3\.4-1968|iso646-us)$/ },
	{
		name: 'iso-8859-1',
		labels: /^(?:iso[-_]?8859[-_]?1|latin-?1|l1|(?:cp|ibm)819|iso-ir-100|csisolatin1)$/,
	},
	{ name: 'iso-8859-9', labels: /^(?:iso[-_]?8859[-_]?9|latin5|l5|iso-ir-148|csisolatin5)$/ },
	{ name: 'iso-8859-11', labels: /^iso[-_]?8859[-_]?11$/ },
	{ name: 'tis-620', labels: /^tis-620$/, codec: 'iso-8859-11', excluded: '80-A0' },
	{ name: 'ucs-2', labels: /^(?:(?:iso-10646-)?ucs-2|(?:cs)?unicode)$/ },
	{ name: 'koi8', labels: /^koi8?$/, codec: 'koi8-r', excluded: '80-BF FF' },
	{ name: 'koi8-ru', labels: /^koi8-ru$/, codec: 'koi8-u', excluded: '93 96-99 9B-9D 9F' },
	{ name: 'koi8-u', excluded: 'AE BE' },
	{ name: 'macintosh', excluded: 'C6' },
	// iconv composes these marks with the letter before them.
	{
		name: 'windows-1255',
		excluded: 'CA',
		ambiguous: '\u05B4\u05B7\u05B8\u05B9\u05BC\u05BF\u05C1\u05C2',
	},
	{ name: 'windows-1258', ambiguous: '\u0300\u0301\u0303\u0309\u0323' },
	{ name: 'windows-31j', labels: /^(?:ms932|windows-31j)$/, codec: 'shift_jis', excluded: '80' },
	// JIS X 0201 has the yen sign and the overline at these two codes.
	{ name: 'shift_jis', excluded: `80 ${JIS_DISPUTED} 8740-879E ED40-FCFC`, ambiguous: '\\~' },
	{ name: 'euc-jp', excluded: 'A1C1-A1C2 A1DD A1F1-A1F2 A2CC ADA1-ADFE F9A1-FCFE' },
	{ name: 'iso-2022-jp', excluded: '2141-2142 215D 2171-2172 224C 2D21-2D7E 7921-7C7E' },
	{ name: 'windows-949', labels: /^windows-949$/, codec: 'euc-kr' },
	{ name: 'euc-kr', isEuc: true, excluded: 'A2E6-A2FE A4D4' },
	{
		name: 'gb2312',
		labels: /2312|^(?:chinese|iso-ir-58)$/,
		codec: 'gbk',
		isEuc: true,
		excluded: 'A1A4 A1AA A2A1-A2B0 A6D9-A6FE A8BB-A8C4',
	},
	{ name: 'gbk', excluded: '80 A6D9-A6DF A6EC-A6ED A6F3 A8BC A8BF A989-A995 FE50-FEFE' },
	{
		name: 'gb18030',
		excluded: 'A6D9-A6DF A6EC-A6ED A6F3 A8BC FE59 FE61 FE66-FE67 FE6D FE7E FE90 FEA0',
	},
	{
		name: 'big5',
		excluded:
			'A145 A14E A15A A1C2-A1C3 A1C5 A1E3 A1F2-A1F3 A1FE-A242 A244 A246-A247 A3C0-A3E1 ' +
			'C6A1-C8FE F9D6-FEFE',
	},
];

/** `label` is in lower case. Undefined if it names no encoding. */
export function findRepertoire(label: string): Repertoire | undefined {
	const name = normalizeEncoding(label);
	if (name === 'replacement' || name === 'x-user-defined') return undefined;
	const special = REPERTOIRES.find(({ labels }) => labels?.test(label));
	if (name === null) return special?.codec === undefined ? special : undefined;
	return special ?? REPERTOIRES.find((row) => row.name === name) ?? { name };
}

/** Gives a test of whether a character, with the bytes that its codec gives it, may be written. */
export function createRepertoireTest({
	name,
	isEuc,
	excluded = '',
}: Repertoire): (character: string, bytes: Uint8Array) => boolean {
	const ranges = excluded
		.split(' ')
		.map((range) => range.split('-').map((code) => Number.parseInt(code, 16)));
	// No two decoders agree on private use, and Windows leaves its C1 codes undefined.
	const unassigned = name.startsWith('windows-') ? /[\x80-\x9F\p{Co}]/u : /\p{Co}/u;
	return (character, bytes) => {
		if (character < '\x80') return true;
		// ISO 2022 puts an escape sequence of three bytes on either side of the code.
		const codeBytes = bytes[0] === 0x1b ? bytes.subarray(3, -3) : bytes;
		if (unassigned.test(character) || (isEuc && codeBytes.some((byte) => byte < 0xa1)))
			return false;
		const code = codeBytes.reduce((value, byte) => value * 256 + byte, 0);
		return !ranges.some(([first, last = first]) => code >= first && code <= last);
	};
}
