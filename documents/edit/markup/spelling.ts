// Spells text and attribute values, with as much of their old spelling as still holds.

import {
	createXmlAttributeEscaper,
	createXmlTextEscaper,
} from '../../../src/markup/emitters/xml-escaping.js';
import { withLineFeeds } from '../../../src/model/characters.js';
import { PREDEFINED_ENTITIES } from '../../../src/model/names.js';
import type { Escaper } from '../../../src/output/escaping.js';
import type { OutputOptions } from '../../../src/parameters/resolve.js';

/** The smallest parts that can be kept: a section, a reference, a line ending or a character. */
const ATOM = /<!\[CDATA\[[\s\S]*?\]\]>|&[^;&\s]+;|\r\n|[\s\S]/gu;
const NOT_LITERAL = /<!\[CDATA\[([\s\S]*?)\]\]>|&([^;]+);/g;

const LITERAL = /^[ !#-%(-;=?-~]*$/;

/** No text holds this, so what is read as it is never kept. */
const NO_TEXT = '\0';

function isOneSection(text: string): boolean {
	return text.startsWith('<![CDATA[') && text.indexOf(']]>') === text.length - ']]>'.length;
}

export class Speller {
	private readonly escapeText: Escaper;
	private readonly escapeIn: Readonly<Record<string, Escaper>>;

	constructor(
		private readonly entityText: (name: string) => string | undefined,
		private readonly options: OutputOptions,
	) {
		this.escapeText = createXmlTextEscaper(options);
		this.escapeIn = {
			'"': createXmlAttributeEscaper({ ...options, quote: '"' }),
			"'": createXmlAttributeEscaper({ ...options, quote: "'" }),
		};
	}

	text(value: string, old: string): string {
		if (this.isLiteral(value, old)) return value;
		const read = (text: string): string => this.read(withLineFeeds(text), false);
		if (read(old) === value) return old;
		const { lineEnding } = this.options;
		// A section stays one, if the new text can stand in it.
		const plain = value.replace(/[<&]|(?<!\]\])>/g, '');
		if (value !== '' && isOneSection(old) && this.escapeText(plain) === plain) {
			return `<![CDATA[${value.replaceAll('\n', lineEnding)}]]>`;
		}
		const escaped = (text: string): string => this.escapeText(text).replaceAll('\n', lineEnding);
		const spelt = respell(value, old, read, escaped);
		return spelt.replace(NOT_LITERAL, ' ').includes(']]>') ? escaped(value) : spelt;
	}

	attribute(value: string, old: string, quote: string): string {
		if (this.isLiteral(value, old)) return value;
		return respell(
			value,
			old,
			(text) => this.read(withLineFeeds(text), true),
			this.escapeIn[quote],
		);
	}

	/** Most values need no escape, and had no spelling worth keeping. */
	private isLiteral(value: string, old: string): boolean {
		return this.options.charset.isUnicode && LITERAL.test(value) && LITERAL.test(old);
	}

	private read(text: string, isAttribute: boolean): string {
		const normalized = isAttribute ? text.replace(/[\t\n\r]/g, ' ') : text;
		return normalized.replace(NOT_LITERAL, (_, section, name) => {
			if (section !== undefined) return section;
			if (name[0] === '#') return String.fromCodePoint(Number(`0${name.slice(1)}`));
			const predefined = PREDEFINED_ENTITIES.get(name);
			const declared = this.entityText(name);
			if (predefined !== undefined || declared === undefined) return predefined ?? NO_TEXT;
			return declared.includes('<') ? NO_TEXT : this.read(declared, isAttribute);
		});
	}
}

/** Keeps the start and the end that have not changed, and the references in what lies between. */
export function respell(
	value: string,
	old: string,
	read: (text: string) => string,
	escaped: Escaper,
): string {
	const atoms = old.match(ATOM) ?? [];
	let [first, last] = [0, atoms.length];
	let [start, end] = [0, value.length];
	while (first < last && value.startsWith(read(atoms[first]), start))
		start += read(atoms[first++]).length;
	for (; first < last; last--) {
		const text = read(atoms[last - 1]);
		if (end - text.length < start || !value.endsWith(text, end)) break;
		end -= text.length;
	}
	const references = new Map(
		atoms.filter((atom) => atom[0] === '&').map((atom) => [read(atom), atom]),
	);
	const middle = value
		.slice(start, end)
		.replace(/[\s\S]/gu, (character) => references.get(character) ?? escaped(character));
	const spelt = atoms.slice(0, first).join('') + middle + atoms.slice(last).join('');
	// A CR and a LF that were apart would be read as one line ending.
	return read(spelt) === value ? spelt : escaped(value);
}
