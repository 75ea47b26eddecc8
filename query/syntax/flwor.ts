// XQuery, 3.12.

import { standardCall, stringLiteral } from './literals.js';
import type { Scanner } from './scanner.js';
import type {
	Clause,
	Clauses,
	Collated,
	Expression,
	GroupingKey,
	OrderKey,
	QName,
	SequenceType,
	WindowCondition,
} from './tree.js';
import { anyOf, parseBinding, parseTypeDeclaration } from './types.js';

function parseForBindings(scanner: Scanner): Clauses['for']['bindings'] {
	const at = scanner.here();
	const role = scanner.takeOneOf('member', 'key', 'value') ?? 'item';
	if (role !== 'item') scanner.requireDraft(`"for ${role}"`, at);
	const first = { ...parseBinding(scanner), role } as const;
	return role === 'key' && scanner.take('value')
		? [first, { ...parseBinding(scanner), role: 'value' }]
		: [first];
}

function parseFor(scanner: Scanner): Clause {
	const at = scanner.here();
	const bindings = parseForBindings(scanner);
	const allowsEmpty = bindings[0].role === 'item' && scanner.take('allowing', 'empty');
	const position = scanner.take('at') ? scanner.variableName() : undefined;
	scanner.expect('in');
	return { kind: 'for', bindings, allowsEmpty, position, source: scanner.single(), at };
}

const CLOSERS = { '(': ')', '[': ']', '{': '}' };

/** `let $($a, $b)`, `let $[$a, $b]` and `let ${$a, $b}` are one clause for the whole, and one for each part. */
function parseParts(scanner: Scanner, opener: keyof typeof CLOSERS, at: number): Clause[] {
	scanner.requireDraft('"let" with several variables', at);
	const bindings = scanner.list(() => parseBinding(scanner));
	scanner.expect(CLOSERS[opener]);
	const type = parseTypeDeclaration(scanner);
	scanner.expect(':=');
	const name = { prefix: '', localName: `${opener}…${CLOSERS[opener]}`, at };
	const base: Expression = { kind: 'variable', name, at };
	const whole: Clause[] = [{ kind: 'let', name, type, value: scanner.single(), at }];
	if (opener !== '(')
		whole.push({
			kind: 'let',
			name,
			type: anyOf(opener === '[' ? 'array' : 'map'),
			value: base,
			at,
		});
	const partAt = (index: number): Expression => {
		const position: Expression = { kind: 'literal', type: 'integer', text: String(index + 1), at };
		if (opener === '[') return { kind: 'lookup', base, key: position, at };
		if (opener === '{')
			return { kind: 'lookup', base, key: stringLiteral(bindings[index].name.localName, at), at };
		return index < bindings.length - 1
			? { kind: 'filter', base, predicate: position, at }
			: standardCall('subsequence', at, base, position);
	};
	return [
		...whole,
		...bindings.map(
			(binding, index): Clause => ({ kind: 'let', ...binding, value: partAt(index), at }),
		),
	];
}

function parseLet(scanner: Scanner): Clause[] {
	const at = scanner.here();
	const opener = (['(', '[', '{'] as const).find((one) => scanner.take('$', one));
	if (opener) return parseParts(scanner, opener, at);
	const binding = parseBinding(scanner);
	scanner.expect(':=');
	return [{ kind: 'let', ...binding, value: scanner.single(), at }];
}

function parseWindowCondition(scanner: Scanner): WindowCondition {
	const variables: WindowCondition['variables'] = {};
	if (scanner.sees('$')) variables.current = scanner.variableName();
	for (const word of ['at', 'previous', 'next'] as const) {
		if (scanner.take(word)) variables[word] = scanner.variableName();
	}
	if (scanner.take('when')) return { variables, test: scanner.single() };
	scanner.requireDraft('window condition without "when"', scanner.here());
	return { variables, test: standardCall('true', scanner.position) };
}

function parseWindow(scanner: Scanner, at: number): Clause {
	const isSliding = scanner.expectOneOf('tumbling', 'sliding') === 'sliding';
	scanner.expect('window');
	const binding = parseBinding(scanner);
	scanner.expect('in');
	const source = scanner.single();
	const hasStart = scanner.take('start');
	if (!hasStart) scanner.requireDraft('window without "start"', scanner.here());
	const start = hasStart
		? parseWindowCondition(scanner)
		: { variables: {}, test: standardCall('true', at) };
	const needsEnd = scanner.take('only');
	const hasEnd = isSliding || needsEnd || scanner.sees('end');
	if (hasEnd) scanner.expect('end');
	const end = hasEnd ? parseWindowCondition(scanner) : undefined;
	return { kind: 'window', ...binding, isSliding, source, start, end, needsEnd, at };
}

function parseCollation(scanner: Scanner): Collated['collation'] {
	return scanner.take('collation') ? { at: scanner.here(), uri: scanner.string() } : undefined;
}

function parseGroupingKey(scanner: Scanner): GroupingKey {
	const binding = parseBinding(scanner);
	const hasValue = binding.type !== undefined || scanner.sees(':=');
	if (hasValue) scanner.expect(':=');
	return {
		...binding,
		value: hasValue ? scanner.single() : undefined,
		collation: parseCollation(scanner),
	};
}

function parseOrderKey(scanner: Scanner): OrderKey {
	const key = scanner.single();
	const isDescending = scanner.takeOneOf('ascending', 'descending') === 'descending';
	const empty = scanner.take('empty') ? scanner.expectOneOf('greatest', 'least') : undefined;
	return { key, isDescending, empty, collation: parseCollation(scanner) };
}

function parseClauses(scanner: Scanner): Clause[] {
	const at = scanner.here();
	if (scanner.take('for')) {
		if (scanner.sees('tumbling') || scanner.sees('sliding')) return [parseWindow(scanner, at)];
		return scanner.list(() => parseFor(scanner));
	}
	if (scanner.take('let')) return scanner.list(() => parseLet(scanner)).flat();
	if (scanner.takeDraft('"while" clause', 'while'))
		return [{ kind: 'while', test: scanner.single(), at }];
	if (scanner.takeDraft('"trace" clause', 'trace')) {
		const value = standardCall('trace', at, scanner.single());
		return [
			{ kind: 'let', name: { prefix: '', localName: ' trace', at }, type: undefined, value, at },
		];
	}
	if (scanner.take('where')) return [{ kind: 'where', test: scanner.single(), at }];
	if (scanner.take('count')) return [{ kind: 'count', name: scanner.variableName(), at }];
	if (scanner.take('group', 'by'))
		return [{ kind: 'group by', keys: scanner.list(() => parseGroupingKey(scanner)), at }];
	// Every sort is stable.
	if (scanner.take('order', 'by') || scanner.take('stable', 'order', 'by')) {
		return [{ kind: 'order by', keys: scanner.list(() => parseOrderKey(scanner)), at }];
	}
	throw scanner.unexpected('"return" or another clause');
}

/** For the operators that are short for a loop. */
export function forEach(
	name: QName,
	type: SequenceType | undefined,
	source: Expression,
	result: Expression,
): Expression {
	const { at } = name;
	return {
		kind: 'flwor',
		clauses: [
			{
				kind: 'for',
				bindings: [{ name, type, role: 'item' }],
				allowsEmpty: false,
				position: undefined,
				source,
				at,
			},
		],
		result,
		at,
	};
}

export function seesFlwor(scanner: Scanner, word: 'for' | 'let'): boolean {
	if (scanner.sees(word, '$')) return true;
	return (
		word === 'for' &&
		['tumbling', 'sliding', 'member', 'key', 'value'].some((next) => scanner.sees(word, next))
	);
}

export function parseFlwor(scanner: Scanner): Expression {
	const at = scanner.here();
	const clauses: Clause[] = [];
	while (!scanner.take('return')) clauses.push(...parseClauses(scanner));
	return { kind: 'flwor', clauses, result: scanner.single(), at };
}
