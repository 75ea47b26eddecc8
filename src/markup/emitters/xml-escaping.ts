import { isSafeIn } from '../../encodings/charset.js';
import { codePointName, hex, XPathError } from '../../errors.js';
import { isXmlCharacter } from '../../model/characters.js';
import { createEscaper, type Escaper, unencodable } from '../../output/escaping.js';
import type { OutputOptions, Representation } from '../../parameters/resolve.js';

/** Characters that XML forbids, or that a parser would change (Serialization, 5). */
export const XML_SPECIAL_CHARACTERS = '\\0-\\x08\\x0B-\\x1F\\x7F-\\x9F\\u2028\\uFFFE\\uFFFF';

export const PREDEFINED_ENTITIES: ReadonlyMap<number, string> = new Map([
	[0x22, '&quot;'],
	[0x26, '&amp;'],
	// HTML 4 has no &apos;.
	[0x27, '&#39;'],
	[0x3c, '&lt;'],
	[0x3e, '&gt;'],
]);

export function escapesNonAscii({ charset, encodableAs }: OutputOptions): boolean {
	return !charset.isUnicode || encodableAs !== 'native';
}

/** As the members of a character class. */
export function ambiguousCharacters({ charset }: OutputOptions): string {
	return charset.ambiguous.replace('\\', '\\\\');
}

export function numericReference(codePoint: number, representation: Representation): string {
	return representation === 'decimal' ? `&#${codePoint};` : `&#x${hex(codePoint)};`;
}

export function forbiddenCharacter(codePoint: number, where: string): XPathError {
	return new XPathError('SERE0006', `${codePointName(codePoint)} is not allowed in ${where}.`);
}

/** Gives what XML writes for a special character, which may be the character itself. */
export function xmlReplacer(options: OutputOptions): (codePoint: number) => string {
	const { charset, xmlVersion, canonical, encodableAs, unencodableAs } = options;
	return (codePoint) => {
		const entity = PREDEFINED_ENTITIES.get(codePoint);
		if (entity !== undefined) return entity;
		const isC0 = codePoint > 0 && codePoint < 0x20;
		if (!isXmlCharacter(codePoint) && !(isC0 && xmlVersion === '1.1')) {
			throw forbiddenCharacter(codePoint, `XML ${xmlVersion}`);
		}
		const isControl = isC0 || (!canonical && (codePoint <= 0x9f || codePoint === 0x2028));
		if (isControl || !isSafeIn(charset, codePoint)) {
			return numericReference(codePoint, unencodableAs);
		}
		return encodableAs === 'native'
			? String.fromCodePoint(codePoint)
			: numericReference(codePoint, encodableAs);
	};
}

export function createXmlTextEscaper(options: OutputOptions): Escaper {
	const special = `${XML_SPECIAL_CHARACTERS}${ambiguousCharacters(options)}&<>`;
	return createEscaper(special, escapesNonAscii(options), xmlReplacer(options));
}

export function createXmlAttributeEscaper(options: OutputOptions): Escaper {
	const markup = `\\t\\n&<${options.quote}${options.canonical ? '' : '>'}`;
	const special = XML_SPECIAL_CHARACTERS + ambiguousCharacters(options) + markup;
	return createEscaper(special, escapesNonAscii(options), xmlReplacer(options));
}

/** For comments and other markup in which a reference would not be recognized. */
export function createMarkupCheck({ charset, xmlVersion }: OutputOptions, where: string): Escaper {
	return createEscaper(XML_SPECIAL_CHARACTERS, !charset.isUnicode, (codePoint) => {
		const isRestricted = codePoint >= 0x7f && codePoint <= 0x9f && codePoint !== 0x85;
		if (!isXmlCharacter(codePoint) || (isRestricted && xmlVersion === '1.1')) {
			throw forbiddenCharacter(codePoint, where);
		}
		if (!charset.canEncode(codePoint)) throw unencodable(codePoint, charset, where);
		return String.fromCodePoint(codePoint);
	});
}
