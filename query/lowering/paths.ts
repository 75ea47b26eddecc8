// Paths and filters are the engine's; only their names are resolved here.

import {
	type ExpandedName,
	element,
	elementOf,
	nameElement,
	type XQueryX,
} from '../../engine/xqueryx.js';
import type { Expression, Expressions, KindTest, QName } from '../syntax/tree.js';
import { matchesItem } from '../types/matching.js';
import type { Scope } from './scope.js';
import { CONTEXT_ITEM, sharing } from './target.js';
import { engineTest, resolveKindTest } from './types.js';

const ANY_NODE = element('anyKindTest');
const SELF = element('pathExpr', element('stepExpr', element('xpathAxis', 'self'), ANY_NODE));

/** Without a namespace, it matches any. */
function namedTest(kind: string, { namespaceURI, localName }: Partial<ExpandedName>): XQueryX {
	if (namespaceURI === undefined && localName === '*') return element(`${kind}Test`);
	// The engine looks at the URI only beside some prefix.
	const attributes =
		namespaceURI === undefined ? { prefix: '*' } : { prefix: 'p', URI: namespaceURI };
	return element(
		`${kind}Test`,
		element(
			`${kind}Name`,
			nameElement('QName', localName ?? '*', attributes as Record<string, string>),
		),
	);
}

function lowerNameTest(name: QName, axis: string, scope: Scope): XQueryX {
	const kind = axis === 'attribute' ? 'attribute' : 'element';
	if (name.prefix === '*') return namedTest(kind, { localName: name.localName });
	return namedTest(kind, kind === 'element' ? scope.resolveElement(name) : scope.resolve(name));
}

/** The engine's test, and a predicate for what that cannot say. */
function lowerKindTest(written: KindTest, scope: Scope): [XQueryX, ...XQueryX[]] {
	const test = resolveKindTest(written, scope);
	const { nodeKind, name, annotation } = test;
	const plain = engineTest(test);
	if (plain !== undefined) return [plain];
	if (name !== undefined && nodeKind === 'processing-instruction')
		return [element('piTest', element('piTarget', name.localName))];
	if (name !== undefined && annotation === undefined) return [namedTest(nodeKind, name)];
	return [ANY_NODE, scope.compute(([[item]]) => matchesItem(item, test), [CONTEXT_ITEM])];
}

function lowerStep(step: Expression, scope: Scope): XQueryX {
	if (step.kind !== 'step') return element('stepExpr', element('filterExpr', scope.lower(step)));
	scope.focus.isUsed = true;
	const { axis, test } = step;
	const [engineOwn, ...first] =
		test.kind === 'name' ? [lowerNameTest(test.name, axis, scope)] : lowerKindTest(test, scope);
	const predicates = [
		...first,
		...step.predicates.map((predicate) => scope.refocused().lower(predicate)),
	];
	return element(
		'stepExpr',
		element('xpathAxis', axis),
		engineOwn,
		elementOf('predicates', predicates),
	);
}

/** `//a` is `/descendant::a` if there is no predicate, and that needs no merging of results. */
function withDescendantSteps(steps: readonly Expression[]): Expression[] {
	const shortened: Expression[] = [];
	for (const step of steps) {
		const last = shortened.at(-1);
		const followsAll =
			last?.kind === 'step' &&
			last.axis === 'descendant-or-self' &&
			last.test.kind === 'node' &&
			last.test.nodeKind === 'node' &&
			last.predicates.length === 0;
		const isPlainChild =
			step.kind === 'step' && step.axis === 'child' && step.predicates.length === 0;
		if (followsAll && isPlainChild)
			shortened[shortened.length - 1] = { ...step, axis: 'descendant' };
		else shortened.push(step);
	}
	return shortened;
}

export function lowerPath(path: Expressions['path'], scope: Scope): XQueryX {
	const steps = withDescendantSteps(path.steps).map((step, index) =>
		lowerStep(step, index === 0 ? scope : scope.refocused()),
	);
	if (!path.isRooted) return elementOf('pathExpr', steps);
	scope.focus.isUsed = true;
	// The engine takes the root of any item; this step first raises the error for one that is no node.
	return sharing(scope, SELF, () => elementOf('pathExpr', [element('rootExpr'), ...steps]));
}

export function lowerAxisStep(step: Expressions['step'], scope: Scope): XQueryX {
	return element('pathExpr', lowerStep(step, scope));
}

export function lowerFilter({ base, predicate }: Expressions['filter'], scope: Scope): XQueryX {
	const parts = [
		element('filterExpr', scope.lower(base)),
		element('predicates', scope.refocused().lower(predicate)),
	];
	return element('pathExpr', elementOf('stepExpr', parts));
}
