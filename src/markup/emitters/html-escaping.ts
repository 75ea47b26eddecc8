import { characterEntitiesHtml4 } from 'character-entities-html4';
import { isSafeIn } from '../../encodings/charset.js';
import { codePointName, XPathError } from '../../errors.js';
import { isXmlCharacter } from '../../model/characters.js';
import { createEscaper, type Escaper, unencodable } from '../../output/escaping.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import {
	ambiguousCharacters,
	escapesNonAscii,
	forbiddenCharacter,
	numericReference,
	PREDEFINED_ENTITIES,
	XML_SPECIAL_CHARACTERS,
} from './xml-escaping.js';

/** HTML5 gave lang and rang to other characters. */
const ENTITY_NAMES = new Map(
	Object.entries(characterEntitiesHtml4)
		.filter(([name]) => name !== 'lang' && name !== 'rang')
		.map(([name, character]) => [character.charCodeAt(0), name]),
);

const AMPERSAND = 0x26;
const LEFT_BRACE = 0x7b;

function checkCharacter(codePoint: number, html5: boolean): void {
	const isC0 = codePoint > 0 && codePoint < 0x20;
	if (!isC0 && !isXmlCharacter(codePoint)) throw forbiddenCharacter(codePoint, 'HTML');
	const isControl = isC0 ? codePoint !== 0x0d : codePoint >= 0x7f && codePoint <= 0x9f;
	if (isControl && !html5) {
		throw new XPathError('SERE0014', `${codePointName(codePoint)} is not allowed before HTML5.`);
	}
}

function writeAsItIs(codePoint: number, { charset }: OutputOptions, where: string): string {
	if (!charset.canEncode(codePoint)) throw unencodable(codePoint, charset, where);
	return String.fromCodePoint(codePoint);
}

function replace(codePoint: number, options: OutputOptions): string {
	const entity = PREDEFINED_ENTITIES.get(codePoint);
	if (entity !== undefined) return entity;
	checkCharacter(codePoint, options.html5);
	// A browser reads a reference to one of these as a character of windows-1252.
	if (codePoint >= 0x80 && codePoint <= 0x9f) return writeAsItIs(codePoint, options, 'HTML');

	const isEncodable = codePoint > 0x7f && isSafeIn(options.charset, codePoint);
	const representation = isEncodable ? options.encodableAs : options.unencodableAs;
	if (representation === 'native') return String.fromCodePoint(codePoint);
	if (representation !== 'entity') return numericReference(codePoint, representation);
	const name = ENTITY_NAMES.get(codePoint);
	return name === undefined ? numericReference(codePoint, 'decimal') : `&${name};`;
}

export function createHtmlTextEscaper(options: OutputOptions): Escaper {
	return createEscaper(
		`${XML_SPECIAL_CHARACTERS}${ambiguousCharacters(options)}&<>`,
		escapesNonAscii(options),
		(codePoint) => replace(codePoint, options),
	);
}

/** Leaves `<` and `&{` alone (Serialization, 7.2). */
export function createHtmlAttributeEscaper(options: OutputOptions): Escaper {
	return createEscaper(
		`${XML_SPECIAL_CHARACTERS}${ambiguousCharacters(options)}&>${options.quote}`,
		escapesNonAscii(options),
		(codePoint, following) =>
			codePoint === AMPERSAND && following === LEFT_BRACE ? '&' : replace(codePoint, options),
	);
}

/** For scripts, comments and other places in which a reference would not be recognized. */
export function createHtmlCheck(options: OutputOptions, where: string): Escaper {
	return createEscaper(XML_SPECIAL_CHARACTERS, !options.charset.isUnicode, (codePoint) => {
		checkCharacter(codePoint, options.html5);
		return writeAsItIs(codePoint, options, where);
	});
}
