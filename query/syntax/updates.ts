// The expressions of the Update Facility.

import { parseArguments } from './functions.js';
import { parsePrimary } from './primaries.js';
import type { Scanner } from './scanner.js';
import type { Expression } from './tree.js';

function parsePlace(scanner: Scanner): string {
	if (!scanner.take('as')) return scanner.expectOneOf('into', 'before', 'after');
	const end = scanner.expectOneOf('first', 'last');
	scanner.expect('into');
	return `as ${end} into`;
}

function parseCopy(scanner: Scanner, at: number): Expression {
	scanner.expect('copy');
	const copies = scanner.list(() => {
		const name = scanner.variableName();
		scanner.expect(':=');
		return { name, source: scanner.single() };
	});
	scanner.expect('modify');
	const modification = scanner.single();
	scanner.expect('return');
	return { kind: 'copy', copies, modification, result: scanner.single(), at };
}

/** `$a transform with { U }` is `copy $c := $a modify $c ! U return $c`, for each node of `$a`. */
export function parseTransformWith(scanner: Scanner, source: Expression, at: number): Expression {
	const name = { prefix: '', localName: 'transform with', at };
	const copy: Expression = { kind: 'variable', name, at };
	const modification: Expression = {
		kind: 'binary',
		operator: '->',
		left: copy,
		right: scanner.enclosed(),
		at,
	};
	return {
		kind: 'binary',
		operator: '!',
		left: source,
		right: {
			kind: 'copy',
			copies: [{ name, source: { kind: 'context item', at } }],
			modification,
			result: copy,
			at,
		},
		at,
	};
}

function parseInvocation(scanner: Scanner, at: number): Expression | undefined {
	if (!scanner.take('invoke', 'updating')) return undefined;
	const callee = parsePrimary(scanner);
	return { kind: 'dynamic call', callee, args: parseArguments(scanner), isUpdating: true, at };
}

/** Undefined if `word`, which comes next, starts none. */
export function parseUpdate(scanner: Scanner, word: string): Expression | undefined {
	const at = scanner.here();
	if (word === 'copy') return scanner.sees(word, '$') ? parseCopy(scanner, at) : undefined;
	if (word === 'invoke') return parseInvocation(scanner, at);
	const isValue = scanner.take('replace', 'value', 'of', 'node');
	if (!isValue && !scanner.take(word, 'node') && !scanner.take(word, 'nodes')) return undefined;
	const first = scanner.single();
	if (word === 'delete')
		return { kind: 'update', action: word, target: first, source: undefined, at };
	if (word === 'insert') {
		return {
			kind: 'update',
			action: `insert ${parsePlace(scanner)}`,
			target: scanner.single(),
			source: first,
			at,
		};
	}
	scanner.expect(word === 'rename' ? 'as' : 'with');
	return {
		kind: 'update',
		action: isValue ? 'replace value of' : word,
		target: first,
		source: scanner.single(),
		at,
	};
}
