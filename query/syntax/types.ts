// Sequence types and kind tests (XQuery, 2.5.4).

import { isNCName, NCNAME_PATTERN } from '../../src/model/names.js';
import { parseConstant, stringLiteral } from './literals.js';
import type { Scanner } from './scanner.js';
import type {
	Annotation,
	Binding,
	Expression,
	Field,
	ItemType,
	KindTest,
	NodeKind,
	QName,
	SequenceType,
} from './tree.js';

const KIND_TESTS = new Set(
	'node gnode document-node element attribute text comment processing-instruction namespace-node schema-element schema-attribute'.split(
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
	return KIND_TESTS.has(name) && scanner.sees(name, '(') && (name !== 'gnode' || scanner.isDraft);
}

function parseTarget(scanner: Scanner): QName {
	const at = scanner.here();
	const localName = scanner.seesString() ? scanner.string().trim() : scanner.ncname();
	if (!isNCName(localName)) throw scanner.error('the target must be a name', at, 'XPTY0004');
	return { prefix: '', localName, uri: '', at };
}

export function choiceOf(options: readonly ItemType[]): ItemType {
	return options.length === 1 ? options[0] : { kind: 'choice', options };
}

/** An undefined name is any. */
function parseNames(scanner: Scanner, word: string): (QName | undefined)[] {
	const at = scanner.here();
	const names = scanner.list(() => {
		const wildcard = parseWildcard(scanner);
		const isAny = wildcard?.prefix === '*' && wildcard.localName === '*';
		if (wildcard && !isAny) scanner.requireDraft(`partial wildcards in ${word}()`, wildcard.at);
		return isAny ? undefined : (wildcard ?? scanner.name());
	}, '|');
	if (names.length > 1) scanner.requireDraft(`"|" in ${word}()`, at);
	return names;
}

/** One for each of the names that it allows. */
function parseKindArguments(scanner: Scanner, word: string): Partial<KindTest>[] {
	if (word.startsWith('schema-')) return [{ name: scanner.name(), needsSchema: true }];
	if (scanner.sees(')')) return [word === 'gnode' ? { nodeKind: 'node', isGeneric: true } : {}];
	if (word === 'processing-instruction') return [{ name: parseTarget(scanner) }];
	if (word === 'document-node') {
		if (scanner.sees('element', '(') || scanner.sees('schema-element', '('))
			return parseKindTests(scanner).map((element) => ({ element }));
		scanner.requireDraft('names in document-node()', scanner.here());
		return parseNames(scanner, word).map((name) => ({
			element: { kind: 'node', nodeKind: 'element', name },
		}));
	}
	if (word !== 'element' && word !== 'attribute') return [{}];
	const names = parseNames(scanner, word);
	const annotation = scanner.take(',') ? scanner.name() : undefined;
	if (annotation !== undefined && word === 'element') scanner.take('?');
	return names.map((name) => ({ name, annotation }));
}

/** A node must pass one of them. */
export function parseKindTests(scanner: Scanner): KindTest[] {
	const word = scanner.ncname();
	scanner.expect('(');
	const all = parseKindArguments(scanner, word);
	scanner.expect(')');
	return all.map((details) => ({
		kind: 'node',
		nodeKind: word.replace('schema-', '') as NodeKind,
		...details,
	}));
}

export function parseAnnotations(scanner: Scanner): Annotation[] {
	const annotations: Annotation[] = [];
	while (scanner.take('%')) {
		const name = scanner.name();
		const values = scanner.take('(') ? scanner.list(() => parseConstant(scanner)) : undefined;
		if (values) scanner.expect(')');
		annotations.push({ ...name, values });
	}
	return annotations;
}

function parseFunctionTest(scanner: Scanner): ItemType {
	const annotations = parseAnnotations(scanner);
	if (!scanner.takeDraft('"fn" keyword', 'fn')) scanner.expect('function');
	scanner.expect('(');
	if (scanner.take('*', ')')) return { kind: 'function', annotations };
	const names: QName[] = [];
	const parameters = scanner.listUntil(')', () => {
		if (scanner.takeDraft('names in the type of a function', '$')) {
			const name = scanner.name();
			if (names.some((one) => one.localName === name.localName && one.prefix === name.prefix))
				throw scanner.error(
					`there are two parameters named ${name.localName}`,
					name.at,
					'XQST0039',
				);
			names.push(name);
			scanner.expect('as');
		}
		return parseSequenceType(scanner);
	});
	scanner.expect('as');
	return {
		kind: 'function',
		annotations,
		signature: { parameters, returns: parseSequenceType(scanner) },
	};
}

function parseContainerTest(scanner: Scanner, kind: 'map' | 'array'): ItemType {
	if (scanner.take('*', ')')) return { kind };
	const key = kind === 'map' ? scanner.nested(parseItemType) : undefined;
	if (kind === 'map') scanner.expect(',');
	const value = parseSequenceType(scanner);
	scanner.expect(')');
	return kind === 'map' ? { kind, key, value } : { kind, value };
}

/** After the opening parenthesis. */
export function parseFields(scanner: Scanner, mayHaveDefaults: boolean): Field[] {
	const names = new Set<string>();
	return scanner.listUntil(')', () => {
		const at = scanner.here();
		const name = scanner.seesString() ? scanner.string() : scanner.ncname();
		if (names.size === names.add(name).size)
			throw scanner.error(
				`there are two fields named ${name}`,
				at,
				mayHaveDefaults ? 'XQST0151' : 'XPST0021',
			);
		const type = parseTypeDeclaration(scanner);
		return {
			name,
			type,
			defaultValue: mayHaveDefaults && scanner.take(':=') ? scanner.single() : undefined,
		};
	});
}

function parseJsonNodeTest(scanner: Scanner): ItemType {
	if (scanner.take(')')) return { kind: 'jnode' };
	const at = scanner.here();
	const isWord =
		scanner.peekName() !== undefined && !scanner.sees('true', '(') && !scanner.sees('false', '(');
	let key: Expression | undefined;
	if (scanner.take('(', ')')) key = { kind: 'sequence', items: [], at };
	else if (!scanner.take('*'))
		key = isWord ? stringLiteral(scanner.ncname(), at) : parseConstant(scanner);
	const value = scanner.take(',') ? parseSequenceType(scanner) : undefined;
	scanner.expect(')');
	return { kind: 'jnode', key, value };
}

export function parseItemType(scanner: Scanner): ItemType {
	if (seesKindTest(scanner)) return choiceOf(parseKindTests(scanner));
	if (scanner.take('item', '(', ')')) return { kind: 'item' };
	if (scanner.take('map', '(')) return parseContainerTest(scanner, 'map');
	if (scanner.take('array', '(')) return parseContainerTest(scanner, 'array');
	if (scanner.sees('%') || scanner.sees('function', '(') || scanner.sees('fn', '('))
		return parseFunctionTest(scanner);
	if (scanner.take('(')) {
		const at = scanner.here();
		const options = scanner.list(() => scanner.nested(parseItemType), '|');
		if (options.length > 1) scanner.requireDraft('choice types', at);
		scanner.expect(')');
		return choiceOf(options);
	}
	if (scanner.takeDraft('record types', 'record', '('))
		return scanner.take('*', ')')
			? { kind: 'record' }
			: { kind: 'record', fields: parseFields(scanner, false) };
	if (scanner.takeDraft('jnode types', 'jnode', '(')) return parseJsonNodeTest(scanner);
	if (scanner.sees('gnode', '(')) scanner.requireDraft('gnode()', scanner.here());
	if (scanner.takeDraft('enumeration types', 'enum', '(')) {
		const values = scanner.list(() => scanner.string());
		scanner.expect(')');
		return { kind: 'enum', values };
	}
	if (scanner.peekName() === undefined) throw scanner.unexpected('a type');
	return { kind: 'atomic', name: scanner.name() };
}

export function parseSequenceType(scanner: Scanner): SequenceType {
	const start = scanner.here();
	const item = scanner.take('empty-sequence', '(', ')') ? undefined : scanner.nested(parseItemType);
	const text = scanner.text.slice(start, scanner.position).trim();
	const occurrence = (item && scanner.takeOneOf('?', '*', '+')) ?? '';
	return { item, occurrence, text: text + occurrence };
}

export function parseCastTarget(scanner: Scanner): SequenceType {
	if (scanner.isDraft) return parseSequenceType(scanner);
	const start = scanner.here();
	if (scanner.sees('(') || scanner.sees('enum', '('))
		scanner.requireDraft('cast to such a type', start);
	const item = { kind: 'atomic', name: scanner.name() } as const;
	return {
		item,
		text: scanner.text.slice(start, scanner.position),
		occurrence: scanner.take('?') ? '?' : '',
	};
}

export function anyOf(kind: 'map' | 'array' | 'function'): SequenceType {
	return { item: { kind }, occurrence: '', text: `${kind}(*)` };
}

export function parseTypeDeclaration(scanner: Scanner): SequenceType | undefined {
	return scanner.take('as') ? parseSequenceType(scanner) : undefined;
}

export function parseBinding(scanner: Scanner): Binding {
	return { name: scanner.variableName(), type: parseTypeDeclaration(scanner) };
}
