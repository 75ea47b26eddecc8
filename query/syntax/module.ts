// Modules and prologs (XQuery, 4).

import { quote } from '../../src/errors.js';
import {
	collapseWhitespace,
	withLineFeeds,
	withoutByteOrderMark,
} from '../../src/model/characters.js';
import { parseSingle } from './expressions.js';
import { parseFunctionName, parseParameters } from './functions.js';
import { stringLiteral } from './literals.js';
import { type Grammar, Scanner } from './scanner.js';
import { Site } from './site.js';
import type {
	Annotation,
	Declaration,
	Declarations,
	Initialized,
	ItemType,
	ModuleTree,
	Parameter,
	QName,
	SequenceType,
} from './tree.js';
import { parseAnnotations, parseFields, parseItemType, parseTypeDeclaration } from './types.js';

const VERSIONS = ['1.0', '3.0', '3.1', '4.0'];

function parseUri(scanner: Scanner): string {
	return collapseWhitespace(scanner.string());
}

/** How to read the value of each setter, by the words that name it. */
const SETTERS: Readonly<Record<string, (scanner: Scanner) => string>> = {
	'boundary-space': (scanner) => scanner.expectOneOf('preserve', 'strip'),
	construction: (scanner) => scanner.expectOneOf('preserve', 'strip'),
	ordering: (scanner) => scanner.expectOneOf('ordered', 'unordered'),
	'copy-namespaces': (scanner) =>
		[['preserve', 'no-preserve'], [','], ['inherit', 'no-inherit']]
			.map((words) => scanner.expectOneOf(...words))
			.join(''),
	revalidation: (scanner) => scanner.expectOneOf('strict', 'lax', 'skip'),
	'base-uri': parseUri,
	'default collation': parseUri,
	'default order empty': (scanner) => scanner.expectOneOf('greatest', 'least'),
	'default element namespace': parseUri,
	'default function namespace': parseUri,
};

const DECLARATION_STARTS =
	`% base-uri boundary-space construction context copy-namespaces decimal-format
	default fixed function namespace option ordering record revalidation type updating variable`.split(
		/\s+/,
	);

function parseVersion(scanner: Scanner): void {
	const at = scanner.here();
	if (!scanner.sees('xquery', 'version') && !scanner.sees('xquery', 'encoding')) return;
	scanner.expect('xquery');
	const version = scanner.take('version') ? scanner.string() : '3.1';
	const encoding = scanner.take('encoding') ? scanner.string() : 'UTF-8';
	scanner.expect(';');
	scanner.isDraft ||= version === '4.0';
	if (!VERSIONS.includes(version))
		throw scanner.error(`there is no XQuery version ${quote(version)}`, at, 'XQST0031');
	if (!/^[A-Za-z][\w.-]*$/.test(encoding))
		throw scanner.error(`${quote(encoding)} is no encoding`, at, 'XQST0087');
}

export function declaresDraft(text: string): boolean {
	if (!text.includes('4.0')) return false;
	const scanner = new Scanner(
		{ text: withLineFeeds(withoutByteOrderMark(text)), uri: undefined },
		{ isDraft: false, isXPath: false },
		parseSingle,
	);
	try {
		parseVersion(scanner);
	} catch {
		// It is reported when the whole is parsed.
	}
	return scanner.isDraft;
}

function parseNamespace(scanner: Scanner, at: number): Declarations['namespace'] {
	const prefix = scanner.ncname();
	scanner.expect('=');
	return { kind: 'namespace', prefix, uri: parseUri(scanner), at };
}

function parseImport(scanner: Scanner, at: number): Declaration {
	const { prefix, uri } = scanner.take('namespace')
		? parseNamespace(scanner, at)
		: { prefix: undefined, uri: parseUri(scanner) };
	const locations = scanner.take('at') ? scanner.list(() => parseUri(scanner)) : [];
	return { kind: 'import', prefix, uri, locations, at };
}

function parseDecimalFormat(scanner: Scanner, name: QName | undefined, at: number): Declaration {
	const properties: [string, string][] = [];
	while (scanner.peekName() !== undefined) {
		const property = scanner.ncname();
		scanner.expect('=');
		properties.push([property, scanner.string()]);
	}
	return { kind: 'decimal format', name, properties, at };
}

function parseInitialized(scanner: Scanner): Initialized {
	const type = parseTypeDeclaration(scanner);
	const isExternal = scanner.expectOneOf(':=', 'external') === 'external';
	return {
		type,
		isExternal,
		value: !isExternal || scanner.take(':=') ? scanner.single() : undefined,
	};
}

function parseType(
	scanner: Scanner,
	annotations: readonly Annotation[],
	word: string,
	at: number,
): Declaration {
	scanner.requireDraft(`"declare ${word}"`, at);
	const name = scanner.name();
	const isRecord = word === 'record' && scanner.take('(');
	if (!isRecord) scanner.expect('as');
	const type: ItemType = isRecord
		? { kind: 'record', fields: parseFields(scanner, true) }
		: parseItemType(scanner);
	return { kind: 'type', annotations, name, type, isRecord, at };
}

/** A record type comes with a function that makes one. Fields that may be empty can be left out at the end. */
function constructorOf(declaration: Declaration): Declaration[] {
	if (declaration.kind !== 'type' || declaration.type.kind !== 'record' || !declaration.type.fields)
		return [];
	const { annotations, name, at } = declaration;
	const { fields } = declaration.type;
	const required =
		fields.findLastIndex(
			({ type, defaultValue }) => !defaultValue && type?.item && /^\+?$/.test(type.occurrence),
		) + 1;
	const parameters = fields.map(
		({ name: localName, type, defaultValue }, index): Parameter => ({
			name: { prefix: '', localName, at },
			type,
			defaultValue:
				defaultValue ?? (index < required ? undefined : { kind: 'sequence', items: [], at }),
		}),
	);
	const entries = parameters.map((one) => ({
		key: stringLiteral(one.name.localName, at),
		value: { kind: 'variable', name: one.name, at } as const,
	}));
	const returns: SequenceType = {
		item: { kind: 'atomic', name },
		occurrence: '',
		text: name.localName,
	};
	return [
		{
			kind: 'function',
			annotations,
			name,
			parameters,
			returns,
			body: { kind: 'map', entries, at },
			isConstructor: true,
			at,
		},
	];
}

function parseAnnotated(scanner: Scanner, at: number): Declaration {
	const annotations = parseAnnotations(scanner);
	if (scanner.sees('updating')) annotations.push(scanner.name(), ...parseAnnotations(scanner));
	const word = scanner.takeOneOf('type', 'record');
	if (word) return parseType(scanner, annotations, word, at);
	if (scanner.expectOneOf('variable', 'function') === 'variable') {
		return {
			kind: 'variable',
			annotations,
			name: scanner.variableName(),
			...parseInitialized(scanner),
			at,
		};
	}
	const name = parseFunctionName(scanner);
	const parameters = parseParameters(scanner, true);
	const returns = parseTypeDeclaration(scanner);
	const body = scanner.take('external') ? undefined : scanner.enclosed();
	return { kind: 'function', annotations, name, parameters, returns, body, at };
}

/** Undefined at the end of the prolog. */
function parseDeclaration(scanner: Scanner): Declaration | undefined {
	const at = scanner.here();
	if (scanner.take('import', 'module')) return parseImport(scanner, at);
	if (scanner.take('import', 'schema')) {
		if (!scanner.take('default', 'element', 'namespace')) parseImport(scanner, at);
		throw scanner.error('schemas are not supported', at, 'XQST0009');
	}
	if (!scanner.sees('declare') || !DECLARATION_STARTS.some((word) => scanner.sees('declare', word)))
		return undefined;
	scanner.expect('declare');

	const isFixed = scanner.takeDraft('"fixed" namespaces', 'fixed');
	if (
		isFixed &&
		!['element', 'function'].some((word) => scanner.sees('default', word, 'namespace'))
	)
		throw scanner.unexpected('a default namespace');
	const name = Object.keys(SETTERS).find((words) => scanner.take(...words.split(' ')));
	if (name !== undefined)
		return { kind: 'setter', name, value: SETTERS[name](scanner), isFixed, at };
	if (scanner.take('namespace')) return parseNamespace(scanner, at);
	if (scanner.take('option'))
		return { kind: 'option', name: scanner.name(), value: scanner.string(), at };
	const isValue = scanner.takeDraft('"declare context value"', 'context', 'value');
	if (isValue || scanner.take('context', 'item'))
		return { kind: 'context item', ...parseInitialized(scanner), isValue, at };
	if (scanner.take('decimal-format')) return parseDecimalFormat(scanner, scanner.name(), at);
	if (scanner.take('default', 'decimal-format')) return parseDecimalFormat(scanner, undefined, at);
	if (scanner.take('default'))
		throw scanner.unexpected('what the default is for, such as "element namespace"');
	return parseAnnotated(scanner, at);
}

/** Options and most setters may stand anywhere in the prolog, which the grammar does not allow. */
function mustComeFirst(declaration: Declaration): boolean {
	if (declaration.kind === 'setter') return declaration.name.startsWith('default');
	return declaration.kind === 'namespace' || declaration.kind === 'import';
}

function parseProlog(scanner: Scanner): Declaration[] {
	const declarations: Declaration[] = [];
	let hasDefinitions = false;
	for (let next = parseDeclaration(scanner); next !== undefined; next = parseDeclaration(scanner)) {
		if (hasDefinitions && mustComeFirst(next))
			throw scanner.error('this must come before all variables and functions', next.at);
		hasDefinitions ||= ['variable', 'function', 'context item', 'type'].includes(next.kind);
		declarations.push(next, ...constructorOf(next));
		scanner.expect(';');
	}
	return declarations;
}

/** `uri` is where an imported module was read from. */
export function parseModule(query: string, grammar: Grammar, uri?: string): ModuleTree {
	const source = { text: withLineFeeds(withoutByteOrderMark(query)), uri };
	const scanner = new Scanner(source, grammar, parseSingle);
	if (scanner.here() === source.text.length) {
		const problem = `${uri ?? 'The query'} is empty; it needs an expression, such as "."`;
		throw new Site(source, 0).error('XPST0003', problem);
	}
	parseVersion(scanner);
	const at = scanner.here();
	const target = scanner.take('module', 'namespace') ? parseNamespace(scanner, at) : undefined;
	if (target !== undefined) scanner.expect(';');
	const declarations = parseProlog(scanner);
	if (declarations.length > 0) scanner.requireXQuery('prolog', at);
	const body = target === undefined ? scanner.expression() : undefined;
	if (scanner.here() < source.text.length) {
		throw scanner.unexpected(target ? 'a declaration' : 'an operator or the end of the query');
	}
	return { source, isDraft: scanner.isDraft, target, declarations, body };
}
