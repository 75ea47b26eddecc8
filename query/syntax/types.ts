// Sequence types and kind tests (XQuery, 2.5.4).

import { isNCName, NCNAME_PATTERN } from '../../src/model/names.js';
import { parseLiteral } from './literals.js';
import type { Scanner } from './scanner.js';
import type { Binding, ItemType, KindTest, NodeKind, QName, SequenceType } from './tree.js';

const KIND_TESTS = new Set(
	'node document-node element attribute text comment processing-instruction namespace-node schema-element schema-attribute'.split(
		' ',
	),
);

const WILDCARD = new RegExp(
	`\\*(?::(${NCNAME_PATTERN}))?|(${NCNAME_PATTERN}):\\*|Q\\{([^{}]*)\\}\\*`,
	'uy',
);

export function parseWildcard(scanner: Scanner): QName | undefined {
	const at = scanner.here();
	const match = scanner.match(WILDCARD);
	if (match === null) return undefined;
	const [, localName = '*', prefix = '*', uri] = match;
	return uri === undefined
		? { prefix, localName, at }
		: { prefix: '', localName, uri: scanner.uriValue(uri, at), at };
}

export function seesKindTest(scanner: Scanner): boolean {
	const name = scanner.peekName() ?? '';
	return KIND_TESTS.has(name) && scanner.sees(name, '(');
}

function parseTarget(scanner: Scanner): QName {
	const at = scanner.here();
	const localName = scanner.seesString() ? scanner.string().trim() : scanner.ncname();
	if (!isNCName(localName)) throw scanner.error('the target must be a name', at, 'XPTY0004');
	return { prefix: '', localName, uri: '', at };
}

function parseKindArguments(scanner: Scanner, word: string): Partial<KindTest> {
	if (word.startsWith('schema-')) return { name: scanner.name(), needsSchema: true };
	if (scanner.sees(')')) return {};
	if (word === 'processing-instruction') return { name: parseTarget(scanner) };
	if (
		word === 'document-node' &&
		(scanner.sees('element', '(') || scanner.sees('schema-element', '('))
	) {
		return { element: parseKindTest(scanner) };
	}
	if (word !== 'element' && word !== 'attribute') return {};
	const wildcard = parseWildcard(scanner);
	const isAny = wildcard?.prefix === '*' && wildcard.localName === '*';
	if (wildcard && !isAny) scanner.requireDraft(`partial wildcards in ${word}()`, wildcard.at);
	const name = isAny ? undefined : (wildcard ?? scanner.name());
	const annotation = scanner.take(',') ? scanner.name() : undefined;
	if (annotation !== undefined && word === 'element') scanner.take('?');
	return { name, annotation };
}

export function parseKindTest(scanner: Scanner): KindTest {
	const word = scanner.ncname();
	scanner.expect('(');
	const details = parseKindArguments(scanner, word);
	scanner.expect(')');
	return { ...details, kind: 'node', nodeKind: word.replace('schema-', '') as NodeKind };
}

/** No annotation that is known here has values, so they are only checked. */
export function parseAnnotations(scanner: Scanner): QName[] {
	const names: QName[] = [];
	while (scanner.take('%')) {
		names.push(scanner.name());
		if (!scanner.take('(')) continue;
		scanner.list(() => {
			if (parseLiteral(scanner) === undefined) throw scanner.unexpected('a literal');
		});
		scanner.expect(')');
	}
	return names;
}

function parseFunctionTest(scanner: Scanner): ItemType {
	const annotations = parseAnnotations(scanner);
	if (!(scanner.isDraft && scanner.take('fn'))) scanner.expect('function');
	scanner.expect('(');
	if (scanner.take('*', ')')) return { kind: 'function', annotations };
	const parameters = scanner.listUntil(')', () => parseSequenceType(scanner));
	scanner.expect('as');
	return {
		kind: 'function',
		annotations,
		signature: { parameters, returns: parseSequenceType(scanner) },
	};
}

function parseContainerTest(scanner: Scanner, kind: 'map' | 'array'): ItemType {
	if (scanner.take('*', ')')) return { kind };
	const key = kind === 'map' ? scanner.name() : undefined;
	if (kind === 'map') scanner.expect(',');
	const value = parseSequenceType(scanner);
	scanner.expect(')');
	return kind === 'map' ? { kind, key, value } : { kind, value };
}

function parseItemType(scanner: Scanner): ItemType {
	if (seesKindTest(scanner)) return parseKindTest(scanner);
	if (scanner.take('item', '(', ')')) return { kind: 'item' };
	if (scanner.take('map', '(')) return parseContainerTest(scanner, 'map');
	if (scanner.take('array', '(')) return parseContainerTest(scanner, 'array');
	if (scanner.sees('%') || scanner.sees('function', '(') || scanner.sees('fn', '('))
		return parseFunctionTest(scanner);
	if (scanner.take('(')) {
		const type = scanner.nested(parseItemType);
		scanner.expect(')');
		return type;
	}
	const word = scanner.peekName();
	if (word === undefined) throw scanner.unexpected('a type');
	if (/^(?:record|enum|jnode|gnode)$/.test(word) && scanner.sees(word, '(')) {
		throw scanner.error(`${word} types are not supported`);
	}
	return { kind: 'atomic', name: scanner.name() };
}

export function parseSequenceType(scanner: Scanner): SequenceType {
	const start = scanner.here();
	const item = scanner.take('empty-sequence', '(', ')') ? undefined : scanner.nested(parseItemType);
	const text = scanner.text.slice(start, scanner.position).trim();
	const occurrence = (item && scanner.takeOneOf('?', '*', '+')) ?? '';
	return { item, occurrence, text: text + occurrence };
}

export function parseTypeDeclaration(scanner: Scanner): SequenceType | undefined {
	return scanner.take('as') ? parseSequenceType(scanner) : undefined;
}

export function parseBinding(scanner: Scanner): Binding {
	return { name: scanner.variableName(), type: parseTypeDeclaration(scanner) };
}
