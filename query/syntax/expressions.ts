// ExprSingle, and the expressions that choose between others.

import { parseFlwor, seesFlwor } from './flwor.js';
import { standardCall } from './literals.js';
import { parseOperators } from './operators.js';
import { parseNameTest } from './paths.js';
import type { Scanner } from './scanner.js';
import type { Expression, TypeswitchCase } from './tree.js';
import { parseBinding, parseSequenceType } from './types.js';
import { parseUpdate } from './updates.js';

function parseOperand(scanner: Scanner, keyword: string): Expression {
	scanner.expect(keyword, '(');
	const operand = scanner.expression();
	scanner.expect(')');
	return operand;
}

function parseResult(scanner: Scanner): Expression {
	scanner.expect('return');
	return scanner.single();
}

/** One or more, each after `keyword`. */
function parseEach<Member>(scanner: Scanner, keyword: string, read: () => Member): Member[] {
	scanner.expect(keyword);
	return scanner.list(read, keyword);
}

function parseIf(scanner: Scanner, at: number): Expression {
	const test = parseOperand(scanner, 'if');
	if (scanner.sees('{')) {
		scanner.requireDraft('"if" with braces', scanner.position);
		return {
			kind: 'if',
			test,
			whenTrue: scanner.enclosed(),
			whenFalse: { kind: 'sequence', items: [], at },
			at,
		};
	}
	scanner.expect('then');
	const whenTrue = scanner.single();
	if (!scanner.take('else')) throw scanner.unexpected('"else" (write "else ()" for nothing)');
	// A chain of else-ifs does not count as nesting.
	const whenFalse = scanner.sees('if', '(') ? parseIf(scanner, scanner.here()) : scanner.single();
	return { kind: 'if', test, whenTrue, whenFalse, at };
}

function parseQuantified(scanner: Scanner, at: number): Expression {
	const quantifier = scanner.expectOneOf('some', 'every');
	const bindings = scanner.list(() => {
		const binding = parseBinding(scanner);
		scanner.expect('in');
		return { ...binding, source: scanner.single() };
	});
	scanner.expect('satisfies');
	return bindings.reduceRight(
		(test, binding): Expression => ({ kind: 'quantified', quantifier, ...binding, test, at }),
		scanner.single(),
	);
}

function parseSwitch(scanner: Scanner, at: number): Expression {
	scanner.requireXQuery('switch', at);
	const operand = scanner.takeDraft('switch without an operand', 'switch', '(', ')')
		? standardCall('true', at)
		: parseOperand(scanner, 'switch');
	const isBraced = scanner.takeDraft('cases in braces', '{');
	const cases = parseEach(scanner, 'case', () => ({
		values: scanner.list(() => (scanner.isDraft ? scanner.expression() : scanner.single()), 'case'),
		result: parseResult(scanner),
	}));
	scanner.expect('default');
	const otherwise = parseResult(scanner);
	if (isBraced) scanner.expect('}');
	return { kind: 'switch', operand, cases, otherwise, at };
}

function parseTypeswitchCase(scanner: Scanner, isDefault: boolean): TypeswitchCase {
	const name = scanner.sees('$') ? scanner.variableName() : undefined;
	if (name !== undefined && !isDefault) scanner.expect('as');
	const types = isDefault ? [] : scanner.list(() => parseSequenceType(scanner), '|');
	return { name, types, result: parseResult(scanner) };
}

function parseTypeswitch(scanner: Scanner, at: number): Expression {
	scanner.requireXQuery('typeswitch', at);
	const operand = parseOperand(scanner, 'typeswitch');
	const isBraced = scanner.takeDraft('cases in braces', '{');
	const cases = parseEach(scanner, 'case', () => parseTypeswitchCase(scanner, false));
	scanner.expect('default');
	const otherwise = parseTypeswitchCase(scanner, true);
	if (isBraced) scanner.expect('}');
	return { kind: 'typeswitch', operand, cases, otherwise, at };
}

function parseTry(scanner: Scanner, at: number): Expression {
	scanner.expect('try');
	const body = scanner.enclosed();
	const catches = scanner.sees('finally')
		? []
		: parseEach(scanner, 'catch', () => ({
				names: scanner.list(() => parseNameTest(scanner), '|'),
				result: scanner.enclosed(),
			}));
	const attempt: Expression = { kind: 'try', body, catches, at };
	return scanner.takeDraft('"finally"', 'finally')
		? { kind: 'finally', body: attempt, last: scanner.enclosed(), at }
		: attempt;
}

/** The words that start an expression if a certain token follows; otherwise they are names. */
const KEYWORDS = new Map<string, readonly [follower: string, rule: typeof parseIf]>([
	['if', ['(', parseIf]],
	['some', ['$', parseQuantified]],
	['every', ['$', parseQuantified]],
	['switch', ['(', parseSwitch]],
	['typeswitch', ['(', parseTypeswitch]],
	['try', ['{', parseTry]],
]);
const UPDATES = ['insert', 'delete', 'replace', 'rename', 'copy', 'invoke'];

export function parseSingle(scanner: Scanner): Expression {
	const word = scanner.peekName() ?? '';
	const [follower, rule] = KEYWORDS.get(word) ?? [];
	if (follower && rule && scanner.sees(word, follower)) return rule(scanner, scanner.here());
	if ((word === 'for' || word === 'let') && seesFlwor(scanner, word)) return parseFlwor(scanner);
	return (
		(UPDATES.includes(word) ? parseUpdate(scanner, word) : undefined) ?? parseOperators(scanner)
	);
}
