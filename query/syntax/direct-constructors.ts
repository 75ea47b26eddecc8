// XQuery, 3.9.1 and 3.9.2. Whitespace counts here, and comments do not.

import { isWhitespace } from '../../src/model/characters.js';
import { NCNAME_PATTERN } from '../../src/model/names.js';
import { stringLiteral } from './literals.js';
import { NCNAME, type Scanner } from './scanner.js';
import type { DirectAttribute, DirectText, Expression, QName } from './tree.js';

const TAG_NAME = new RegExp(`(?:(${NCNAME_PATTERN}):)?(${NCNAME_PATTERN})`, 'uy');
const SPACE = /[ \t\n]+/y;
const REFERENCE = /&[#\w]*;?/y;

function parseTagName(scanner: Scanner): QName {
	const at = scanner.position;
	const match = scanner.match(TAG_NAME);
	if (match === null) throw scanner.unexpected('a name');
	return { prefix: match[1] ?? '', localName: match[2], at };
}

function expectRaw(scanner: Scanner, text: string): void {
	scanner.match(SPACE);
	if (!scanner.takeRaw(text)) throw scanner.unexpected(`"${text}"`);
}

/** A reference or a doubled brace, which attributes and elements have alike. */
function parseEscape(scanner: Scanner): string | undefined {
	const at = scanner.position;
	const reference = scanner.match(REFERENCE)?.[0];
	if (reference !== undefined) return scanner.withReferences(reference, at);
	const brace = scanner.match(/\{\{|\}\}/y)?.[0][0];
	if (brace === undefined && scanner.text[at] === '}')
		throw scanner.error('write "}" as "}}" here');
	return brace;
}

function parseAttribute(scanner: Scanner): DirectAttribute {
	const name = parseTagName(scanner);
	expectRaw(scanner, '=');
	scanner.match(SPACE);
	const delimiter = scanner.match(/["']/y)?.[0];
	if (delimiter === undefined) throw scanner.unexpected('a value in quotation marks');
	const plain = delimiter === '"' ? /[^"{}<&]+/y : /[^'{}<&]+/y;
	const parts: (string | Expression)[] = [];
	for (;;) {
		const text = scanner.match(plain)?.[0].replace(/[\t\n]/g, ' ') ?? parseEscape(scanner);
		if (text !== undefined) parts.push(text);
		else if (scanner.takeRaw(delimiter + delimiter)) parts.push(delimiter);
		else if (scanner.takeRaw(delimiter)) return { name, parts };
		else if (scanner.takeRaw('{')) parts.push(scanner.expressionUntil('}'));
		else throw scanner.unexpected('the end of the attribute');
	}
}

function parseText(scanner: Scanner): DirectText | undefined {
	const start = scanner.position;
	let text = '';
	for (;;) {
		const part =
			scanner.match(/[^{}<&]+/y)?.[0] ??
			parseEscape(scanner) ??
			scanner.match(/<!\[CDATA\[([\s\S]*?)\]\]>/y)?.[1];
		if (part === undefined) break;
		text += part;
	}
	if (text === '') return undefined;
	return {
		kind: 'characters',
		text,
		isBoundary: isWhitespace(scanner.text.slice(start, scanner.position)),
	};
}

function parseContent(scanner: Scanner, tag: string): (Expression | DirectText)[] {
	const content: (Expression | DirectText)[] = [];
	for (;;) {
		const text = parseText(scanner);
		if (text !== undefined) content.push(text);
		if (scanner.takeRaw('</')) break;
		const at = scanner.position;
		if (scanner.takeRaw('{'))
			content.push({ kind: 'sequence', items: [scanner.expressionUntil('}')], at });
		else if (scanner.position < scanner.text.length)
			content.push(scanner.nested(parseDirectConstructor));
		else throw scanner.unexpected(`"</${tag}>"`);
	}
	const { at } = parseTagName(scanner);
	const endTag = scanner.text.slice(at, scanner.position);
	if (endTag !== tag)
		throw scanner.error(`expected "</${tag}>", but found "</${endTag}>"`, at, 'XQST0118');
	expectRaw(scanner, '>');
	return content;
}

function parseElement(scanner: Scanner, at: number): Expression {
	const name = parseTagName(scanner);
	const tag = scanner.text.slice(name.at, scanner.position);
	const attributes: DirectAttribute[] = [];
	for (;;) {
		const hasSpace = scanner.match(SPACE) !== null;
		if (scanner.takeRaw('/>')) return { kind: 'direct element', name, attributes, content: [], at };
		if (scanner.takeRaw('>')) break;
		if (!hasSpace) throw scanner.unexpected('">", "/>" or a space');
		attributes.push(parseAttribute(scanner));
	}
	return { kind: 'direct element', name, attributes, content: parseContent(scanner, tag), at };
}

function parseComment(scanner: Scanner, at: number): Expression {
	const match = scanner.match(/([\s\S]*?)--(>?)/y);
	if (!match?.[2]) throw scanner.error('a comment must end at its first "--", with "-->"', at);
	return {
		kind: 'computed node',
		nodeKind: 'comment',
		name: undefined,
		content: stringLiteral(match[1], at),
		at,
	};
}

function parseInstruction(scanner: Scanner, at: number): Expression {
	const localName = scanner.match(NCNAME)?.[0];
	if (localName === undefined) throw scanner.unexpected('a name');
	if (localName.toLowerCase() === 'xml')
		throw scanner.error('an instruction cannot be named xml', at);
	const match = scanner.match(/\?>|[ \t\n]([\s\S]*?)\?>/y);
	if (match === null) throw scanner.unexpected('a space, the content and "?>"');
	const content = stringLiteral(match[1] ?? '', at);
	return {
		kind: 'computed node',
		nodeKind: 'processing-instruction',
		name: { prefix: '', localName, at },
		content,
		at,
	};
}

/** Starts at a `<`. */
export function parseDirectConstructor(scanner: Scanner): Expression {
	const at = scanner.position++;
	if (scanner.takeRaw('!--')) return parseComment(scanner, at);
	return scanner.takeRaw('?') ? parseInstruction(scanner, at) : parseElement(scanner, at);
}
