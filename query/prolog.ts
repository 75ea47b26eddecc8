// fontoxpath refuses most declarations. Those that this package can honour are read here and
// blanked out, so that the positions in the engine's errors stay right.

import type { StaticContext } from '../functions/context/environment.js';
import {
	createDecimalFormat,
	type DecimalFormat,
} from '../functions/format-number/decimal-format.js';
import { quote, XPathError } from '../src/errors.js';
import {
	BUILT_IN_NAMESPACES,
	type Name,
	OUTPUT_NAMESPACE,
	type PrefixResolver,
	parseEQName,
	SAXON_NAMESPACE,
	uriQualifiedName,
	withoutDefaultNamespace,
} from '../src/model/names.js';
import { Lexer, literalValue, type Token } from './lexer.js';

/** Prefixes that every query may use. */
export const PREDECLARED_PREFIXES: ReadonlyMap<string, string> = new Map([
	...BUILT_IN_NAMESPACES,
	['local', 'http://www.w3.org/2005/xquery-local-functions'],
	['output', OUTPUT_NAMESPACE],
	['saxon', SAXON_NAMESPACE],
	['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
	['err', 'http://www.w3.org/2005/xqt-errors'],
]);

export interface OptionDeclaration {
	readonly name: Name;
	readonly value: string;
}

export interface Prolog extends StaticContext {
	readonly options: readonly OptionDeclaration[];
	/** The query without the declarations that were read. */
	readonly engineText: string;
}

const DECLARATION_START = new RegExp(
	'^(?:xquery (?:version|encoding)|import (?:module|schema)|declare (?:%|base-uri|boundary-space|' +
		'construction|context|copy-namespaces|decimal-format|default|function|namespace|option|' +
		'ordering|updating|variable))$',
);

/** Settings that change nothing in an engine without schemas that keeps document order. */
const ALREADY_HOLDS =
	/^declare (?:boundary-space strip|construction (?:strip|preserve)|ordering (?:un)?ordered|copy-namespaces preserve , inherit)$/;

/** The tokens of the next declaration, without its semicolon; undefined at the query's body. */
function nextDeclaration(lexer: Lexer): Token[] | undefined {
	const tokens: Token[] = [];
	for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
		if (token.text === ';') return tokens.length < 2 ? undefined : tokens;
		tokens.push(token);
		if (tokens.length === 2 && !DECLARATION_START.test(`${tokens[0].text} ${token.text}`)) break;
	}
	return undefined;
}

class PrologReader implements Prolog {
	baseUri: string | undefined;
	engineText = '';
	readonly options: OptionDeclaration[] = [];
	readonly decimalFormats = new Map<string, DecimalFormat>();
	private readonly namespaces = new Map(PREDECLARED_PREFIXES);
	readonly resolvePrefix: PrefixResolver = (prefix) => this.namespaces.get(prefix);

	/** Returns true if the declaration is dealt with, and false if it is for the engine. */
	read(tokens: readonly Token[]): boolean {
		// Each string literal shows as S.
		const shape = tokens.map(({ kind, text }) => (kind === 'string' ? 'S' : text)).join(' ');
		const literal = (index: number): string => literalValue(tokens[index]);

		if (/^(?:declare|import module) namespace \S+ = S/.test(shape)) {
			const prefixAt = tokens[0].text === 'import' ? 3 : 2;
			this.namespaces.set(tokens[prefixAt].text, literal(prefixAt + 2));
			return false;
		}
		if (shape === 'declare default element namespace S') {
			this.namespaces.set('', literal(4));
			return false;
		}
		if (shape === 'declare boundary-space preserve') {
			throw new XPathError(
				'XPST0003',
				'declare boundary-space preserve is not supported, because fontoxpath drops boundary ' +
					'whitespace as it parses; write the space as &#32; or {" "}.',
			);
		}

		if (/^xquery version S(?: encoding S)?$/.test(shape)) checkVersion(literal(2));
		else if (
			shape.startsWith('declare option ') &&
			tokens.length === 4 &&
			tokens[3].kind === 'string'
		) {
			this.options.push({ name: this.nameOf(tokens[2]), value: literal(3) });
		} else if (shape === 'declare base-uri S') this.readBaseUri(literal(2));
		else if (/^declare (?:default decimal-format|decimal-format \S+)(?: \S+ = S)*$/.test(shape)) {
			this.readDecimalFormat(tokens);
		} else return shape === 'xquery encoding S' || ALREADY_HOLDS.test(shape);
		return true;
	}

	private nameOf({ text }: Token): Name {
		const name = parseEQName(text, withoutDefaultNamespace(this.resolvePrefix));
		if (name !== undefined) return name;
		throw new XPathError('XPST0081', `${quote(text)} is not a name with a declared prefix.`);
	}

	private readBaseUri(uri: string): void {
		if (this.baseUri !== undefined) {
			throw new XPathError('XQST0032', 'The base URI is declared twice.');
		}
		this.baseUri = uri;
	}

	private readDecimalFormat(tokens: readonly Token[]): void {
		const key = tokens[1].text === 'default' ? '' : uriQualifiedName(this.nameOf(tokens[2]));
		if (this.decimalFormats.has(key)) {
			throw new XPathError(
				'XQST0111',
				`The decimal format ${key || '(default)'} is declared twice.`,
			);
		}
		const properties: [string, string][] = [];
		for (let index = 3; index < tokens.length; index += 3) {
			properties.push([tokens[index].text, literalValue(tokens[index + 2])]);
		}
		this.decimalFormats.set(key, createDecimalFormat(properties));
	}
}

function checkVersion(version: string): void {
	if (['1.0', '3.0', '3.1', '4.0'].includes(version)) return;
	throw new XPathError('XQST0031', `There is no XQuery version ${quote(version)}.`);
}

export function readProlog(query: string): Prolog {
	const text = query.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
	const lexer = new Lexer(text);
	const reader = new PrologReader();
	let copied = 0;
	for (let tokens = nextDeclaration(lexer); tokens !== undefined; tokens = nextDeclaration(lexer)) {
		if (!reader.read(tokens)) continue;
		const { start } = tokens[0];
		reader.engineText +=
			text.slice(copied, start) + text.slice(start, lexer.position).replace(/[^\n]/g, ' ');
		copied = lexer.position;
	}
	reader.engineText += text.slice(copied);
	if (new Lexer(reader.engineText).next() === undefined) {
		throw new XPathError('XPST0003', 'The query is empty; it needs an expression, such as "."');
	}
	return reader;
}
