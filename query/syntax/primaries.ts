// Primary expressions, and the predicates, arguments and lookups that follow them.

import { parseDirectConstructor } from './direct-constructors.js';
import { forEach } from './flwor.js';
import {
	parseArguments,
	parseFunctionName,
	parseInlineFunction,
	seesInlineFunction,
} from './functions.js';
import { parseLiteral, parseNumber, parseTemplate, stringLiteral } from './literals.js';
import type { Scanner } from './scanner.js';
import type { Expression, Expressions } from './tree.js';
import { anyOf } from './types.js';

type Constructed = Expressions['computed node']['nodeKind'];

const NAMED_CONSTRUCTORS = new Map<string, Constructed>([
	['element', 'element'],
	['attribute', 'attribute'],
	['namespace', 'namespace-node'],
	['processing-instruction', 'processing-instruction'],
]);
const PLAIN_CONSTRUCTORS = new Map<string, Constructed>([
	['document', 'document-node'],
	['text', 'text'],
	['comment', 'comment'],
]);
const BEFORE_BRACE = new Set([
	...NAMED_CONSTRUCTORS.keys(),
	...PLAIN_CONSTRUCTORS.keys(),
	'map',
	'array',
	'ordered',
	'unordered',
	'function',
	'fn',
]);

/** Whether the name that comes next starts a primary expression, and is no name test. */
export function seesNamedPrimary(scanner: Scanner): boolean {
	const word = scanner.peekName() ?? '';
	return scanner.lookAhead(() => {
		scanner.name();
		if (scanner.sees('(') || scanner.sees('#')) return true;
		if (NAMED_CONSTRUCTORS.has(word) && scanner.peekName()) scanner.name();
		return BEFORE_BRACE.has(word) && scanner.sees('{');
	});
}

function parseMap(scanner: Scanner, at: number): Expression {
	const entries = scanner.listUntil('}', () => {
		const key = scanner.single();
		if (scanner.isDraft && !scanner.sees(':')) return { key, value: undefined };
		scanner.expect(':');
		return { key, value: scanner.single() };
	});
	return { kind: 'map', entries, at };
}

function parseNodeName(
	scanner: Scanner,
	nodeKind: Constructed,
): Expressions['computed node']['name'] {
	const at = scanner.here();
	if (scanner.take('{')) {
		if (nodeKind !== 'namespace-node' && scanner.sees('}'))
			throw scanner.unexpected('an expression');
		return scanner.expressionUntil('}');
	}
	if (scanner.take('#')) scanner.requireDraft('name literals', at);
	const isQualified = nodeKind === 'element' || nodeKind === 'attribute';
	return isQualified ? scanner.name() : { prefix: '', localName: scanner.ncname(), at };
}

function parseNamedPrimary(scanner: Scanner, word: string, at: number): Expression {
	if (scanner.take('map', '{')) return parseMap(scanner, at);
	if (scanner.take('array', '{'))
		return { kind: 'array', isCurly: true, members: [scanner.expressionUntil('}')], at };
	if (scanner.take('ordered', '{') || scanner.take('unordered', '{')) {
		return { kind: 'sequence', items: [scanner.expressionUntil('}')], at };
	}
	const nodeKind = NAMED_CONSTRUCTORS.get(word) ?? PLAIN_CONSTRUCTORS.get(word);
	const isReference = scanner.lookAhead(() => scanner.take(word, '#') && parseNumber(scanner));
	if (nodeKind !== undefined && !scanner.sees(word, '(') && !isReference) {
		scanner.requireXQuery('constructors', at);
		scanner.name();
		const name = NAMED_CONSTRUCTORS.has(word) ? parseNodeName(scanner, nodeKind) : undefined;
		return { kind: 'computed node', nodeKind, name, content: scanner.enclosed(), at };
	}
	const name = parseFunctionName(scanner);
	if (!scanner.take('#')) return { kind: 'call', name, args: parseArguments(scanner), at };
	const arity = parseNumber(scanner);
	if (arity?.type !== 'integer') throw scanner.unexpected('the number of arguments');
	return { kind: 'function reference', name, arity: Number(arity.text), at };
}

function parseLookup(scanner: Scanner, base: Expression, at: number): Expression {
	if (scanner.take('*')) return { kind: 'lookup', base, key: undefined, at };
	if (scanner.peekName() !== undefined)
		return { kind: 'lookup', base, key: stringLiteral(scanner.ncname(), at), at };
	const start = scanner.here();
	if (!/[("'$#.\d]/.test(scanner.text.charAt(start))) throw scanner.unexpected('a key after "?"');
	const key = parsePrimary(scanner);
	const isInteger = key.kind === 'literal' && key.type === 'integer';
	if (scanner.text[start] !== '(' && !isInteger)
		scanner.requireDraft('such key without parentheses', start);
	return { kind: 'lookup', base, key, at };
}

export function parsePrimary(scanner: Scanner): Expression {
	const at = scanner.here();
	if (seesInlineFunction(scanner)) return parseInlineFunction(scanner);
	const word = scanner.peekName();
	if (word !== undefined) return parseNamedPrimary(scanner, word, at);
	const literal = parseLiteral(scanner);
	if (literal !== undefined) return literal;
	if (scanner.sees('<')) {
		scanner.requireXQuery('constructors', at);
		return parseDirectConstructor(scanner);
	}
	if (scanner.sees('`')) return parseTemplate(scanner);
	switch (scanner.takeOneOf('$', '(', '.', '[', '?', '{', '#')) {
		case '$':
			return { kind: 'variable', name: scanner.name(), at };
		case '(':
			return { kind: 'sequence', items: scanner.listUntil(')', () => scanner.single()), at };
		case '.':
			return { kind: 'context item', at };
		case '[':
			return {
				kind: 'array',
				isCurly: false,
				members: scanner.listUntil(']', () => scanner.single()),
				at,
			};
		case '?':
			return parseLookup(scanner, { kind: 'context item', at }, at);
		case '{':
			scanner.requireDraft('maps without the word "map"', at);
			return parseMap(scanner, at);
		case '#':
			scanner.requireDraft('name literals', at);
			return { kind: 'name literal', name: scanner.name(), at };
		default:
			throw scanner.unexpected('an expression');
	}
}

export function parsePredicate(scanner: Scanner): Expression {
	const predicate = scanner.expression();
	scanner.expect(']');
	return predicate;
}

/** `$maps =?> f()` is `for $map as map(*) in $maps return $map?f($map)`. */
function parseMethodCall(scanner: Scanner, source: Expression, at: number): Expression {
	const name = { prefix: '', localName: '=?>', at };
	const map: Expression = { kind: 'variable', name, at };
	const callee: Expression = {
		kind: 'lookup',
		base: map,
		key: stringLiteral(scanner.ncname(), at),
		at,
	};
	return forEach(name, anyOf('map'), source, {
		kind: 'dynamic call',
		callee,
		args: parseArguments(scanner, map),
		at,
	});
}

export function parsePostfixes(scanner: Scanner, start: Expression): Expression {
	let base = start;
	for (;;) {
		const at = scanner.here();
		if (scanner.take('[')) base = { kind: 'filter', base, predicate: parsePredicate(scanner), at };
		else if (scanner.take('?')) base = parseLookup(scanner, base, at);
		else if (scanner.takeDraft('operator "=?>"', '=?>')) base = parseMethodCall(scanner, base, at);
		else if (scanner.sees('('))
			base = { kind: 'dynamic call', callee: base, args: parseArguments(scanner), at };
		else return base;
	}
}
