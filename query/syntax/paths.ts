// XQuery, 3.3.

import { parsePostfixes, parsePredicate, parsePrimary, seesNamedPrimary } from './primaries.js';
import type { Scanner } from './scanner.js';
import type { Expression, NodeTest, QName } from './tree.js';
import { parseItemType, parseKindTests, parseWildcard, seesKindTest } from './types.js';

const AXES = new Set(
	`child descendant attribute self descendant-or-self following-sibling following parent ancestor
	preceding-sibling preceding ancestor-or-self namespace`.split(/\s+/),
);
/** What can start a step, and so shows that a slash does not stand alone (A.1.2). */
const STEP_START = /[*@.$(\d"'?[`%]|<(?![=<])/y;
/** In 4.0, "<" starts a constructor only if what follows can be one. */
const DRAFT_STEP_START = /[*@.$(\d"'?[`%{#]|<(?:[!?]|[^\s<=>/]+\s*(?:\/?>|[^\s=]+\s*=\s*["']))/y;
const ANY_NODE: NodeTest = { kind: 'node', nodeKind: 'node', isGeneric: true };
const DRAFT_AXIS = /^(?:following|preceding)(?:-sibling)?-or-self$/;

export function parseNameTest(scanner: Scanner): QName {
	return parseWildcard(scanner) ?? scanner.name();
}

function unionOf(tests: readonly NodeTest[]): NodeTest {
	return tests.length === 1 ? tests[0] : { kind: 'union', tests };
}

function seesJsonNodeTest(scanner: Scanner): boolean {
	return scanner.isDraft && scanner.sees('jnode', '(');
}

function parseNodeTest(scanner: Scanner): NodeTest {
	if (scanner.takeDraft('unions of node tests', '(')) {
		const tests = scanner.list(() => scanner.nested(parseNodeTest), '|');
		scanner.expect(')');
		return unionOf(tests);
	}
	if (seesJsonNodeTest(scanner)) return { kind: 'type', type: parseItemType(scanner) };
	return seesKindTest(scanner)
		? unionOf(parseKindTests(scanner))
		: { kind: 'name', name: parseNameTest(scanner) };
}

/** `{keys}` is any name, and then a predicate. */
function parseTestAfterAxis(scanner: Scanner): NodeTest {
	const at = scanner.here();
	return scanner.sees('{')
		? { kind: 'name', name: { prefix: '*', localName: '*', at } }
		: parseNodeTest(scanner);
}

/** Undefined if no axis step comes next. */
function parseAxisAndTest(scanner: Scanner): readonly [string, NodeTest] | undefined {
	const at = scanner.here();
	if (scanner.take('..')) return ['parent', ANY_NODE];
	if (scanner.take('@')) return ['attribute', parseTestAfterAxis(scanner)];
	const word = scanner.peekName();
	if (word !== undefined && scanner.lookAhead(() => scanner.name() && scanner.take('::'))) {
		if (word === 'namespace' && !scanner.isXPath)
			throw scanner.error('XQuery has no namespace axis; use in-scope-prefixes');
		if (DRAFT_AXIS.test(word)) scanner.requireDraft(`axis ${word}`, at);
		else if (!AXES.has(word)) throw scanner.unexpected('the name of an axis');
		scanner.expect(word, '::');
		return [word, parseTestAfterAxis(scanner)];
	}
	if (seesJsonNodeTest(scanner)) return ['child', parseNodeTest(scanner)];
	if (seesKindTest(scanner)) {
		const tests = parseKindTests(scanner);
		const [test, { nodeKind }] = [unionOf(tests), tests[0]];
		if (nodeKind !== 'namespace-node')
			return [nodeKind === 'attribute' ? 'attribute' : 'child', test];
		if (scanner.isXPath) return ['namespace', test];
		throw scanner.error('XQuery has no namespace axis', at, 'XQST0134');
	}
	const name =
		parseWildcard(scanner) ??
		(word === undefined || seesNamedPrimary(scanner) ? undefined : scanner.name());
	return name && ['child', { kind: 'name', name }];
}

function parseStep(scanner: Scanner): Expression {
	const at = scanner.here();
	const [axis, test] = parseAxisAndTest(scanner) ?? [];
	if (axis === undefined || test === undefined)
		return parsePostfixes(scanner, parsePrimary(scanner));
	const predicates: Expression[] = [];
	const hasKeys = test.kind === 'name' && test.name.at === scanner.position && scanner.sees('{');
	if (hasKeys) {
		scanner.requireDraft('computed node tests', at);
		predicates.push({ kind: 'key test', keys: scanner.enclosed(), at });
	}
	while (scanner.take('[')) predicates.push(parsePredicate(scanner));
	return { kind: 'step', axis, test, predicates, at };
}

export function parsePath(scanner: Scanner): Expression {
	const at = scanner.here();
	const steps: Expression[] = [];
	const takeSlash = (): boolean => {
		if (!scanner.take('//')) return scanner.take('/');
		steps.push({ kind: 'step', axis: 'descendant-or-self', test: ANY_NODE, predicates: [], at });
		return true;
	};
	const isRooted = takeSlash();
	const isAlone =
		isRooted &&
		steps.length === 0 &&
		!scanner.peekName() &&
		!scanner.lookAhead(() => scanner.match(scanner.isDraft ? DRAFT_STEP_START : STEP_START));
	if (!isAlone) {
		do steps.push(parseStep(scanner));
		while (takeSlash());
	}
	return isRooted || steps.length > 1 ? { kind: 'path', isRooted, steps, at } : steps[0];
}
