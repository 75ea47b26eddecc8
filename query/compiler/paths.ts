// XQuery, 3.3.

import { describeItem } from '../../src/model/conversion.js';
import { type Item, toValue } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { DOCUMENT_NODE } from '../../src/model/tree.js';
import { asGenericNodes, type GenericNode, inGenericOrder } from '../json-nodes/generic.js';
import { JsonNode } from '../json-nodes/node.js';
import { HOW_TO_USE_DRAFT } from '../language.js';
import { isReverse } from '../nodes/axes.js';
import { QueryNode } from '../nodes/node.js';
import { gather } from '../optimizations/early-steps.js';
import { isStep, withDescendantSteps, withKeptJoinInput } from '../optimizations/path-rewriting.js';
import type { Stage, Step } from '../plans/paths.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Evaluate, Frame } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { readFocus } from './focus.js';
import { axisStage, expressionStage, pipeline } from './stages.js';
import { compileStep, selectorOf } from './steps.js';

function notANode(item: Item, site: Site): unknown {
	let cure = '';
	if (typeof item === 'string')
		cure = " If it is XML, parse it first, as slimdom's parseXmlDocument does.";
	else if (typeof item === 'object' && 'members' in item)
		cure = ` "?" looks into maps and arrays, and so do the paths of XQuery 4.0: ${HOW_TO_USE_DRAFT}`;
	return site.error(
		'XPTY0020',
		`A path starts from a node, but the context item is ${describeItem(item)}.${cure}`,
	);
}

/** Only where paths may start from maps and arrays can it give anything but one node. */
function contextNode(part: 'item' | 'root', scope: Scope, site: Site): Evaluate {
	const read = readFocus(part, scope, site);
	const { hasJsonPaths } = scope.language;
	return (frame) => {
		const item = read(frame);
		if (item instanceof QueryNode || hasJsonPaths) return item;
		throw notANode(item as Item, site);
	};
}

function contextDocument(scope: Scope, site: Site): Evaluate {
	const read = contextNode('root', scope, site);
	function documentOf({ root }: GenericNode): GenericNode {
		if (root instanceof JsonNode || root.kind === DOCUMENT_NODE) return root;
		throw site.error(
			'XPDY0050',
			'A path that starts with "/" needs a document, and this node is in none.',
		);
	}
	const ofAll = site.guard((value: Sequence) =>
		toValue(inGenericOrder(asGenericNodes(value, 'What a path starts from').map(documentOf))),
	);
	return (frame) => {
		const value = read(frame);
		return value instanceof QueryNode ? documentOf(value) : ofAll(value);
	};
}

/** Whether the first nodes that the step finds are its first, and are worth finding apart. */
function canStopEarly({ axis, predicates }: Step): boolean {
	if (axis === 'attribute' || axis === 'self' || isReverse(axis)) return false;
	const isPlain = predicates.every(
		({ isPositional, isJoin, isClosed }) => !isPositional && (isClosed || !isJoin),
	);
	return isPlain && (axis !== 'child' || predicates.length > 0);
}

function planOf(
	start: Evaluate,
	written: readonly (Step | Stage)[],
	scope: Scope,
	site: Site,
): Plan {
	const pipelineOf = (parts: readonly (Step | Stage)[]): Stage['apply'] =>
		pipeline(parts.map((part) => (isStep(part) ? axisStage(part, scope, site) : part)));
	const { optimizes } = scope.linker;
	const parts = optimizes
		? withKeptJoinInput(withDescendantSteps(written), scope, pipelineOf)
		: written;
	const apply = site.guard(pipelineOf(parts));
	const last = parts.at(-1);
	const evaluate: Evaluate = (frame) => apply(frame, start(frame), false);
	if (!isStep(last)) return { evaluate, gives: last === undefined ? 'nodes' : last.gives };
	if (!optimizes || !canStopEarly(last)) return { evaluate, gives: 'nodes' };

	const [before, rest] = [pipelineOf(parts.slice(0, -1)), pipelineOf([last])];
	const first = site.guard((frame: Frame, count: number) => {
		const input = before(frame, start(frame), false);
		if (!(input instanceof QueryNode)) return rest(frame, input, false);
		return gather(last, frame, input, (found) => found >= count);
	});
	return { evaluate, first, gives: 'nodes' };
}

function noteNamesBeyond(steps: readonly Expression[], isRooted: boolean, { linker }: Scope): void {
	let hasLeft = isRooted;
	for (const step of steps) {
		if (step.kind !== 'step') continue;
		hasLeft ||= isReverse(step.axis) || step.axis.startsWith('following');
		if (hasLeft && step.test.kind === 'name' && step.axis !== 'attribute')
			linker.names.beyond.add(step.test.name.localName);
	}
	if (hasLeft || steps.some((step) => step.kind === 'step' && step.axis === 'parent'))
		linker.farReads++;
}

export function compileAxisStep(expression: Expressions['step'], scope: Scope): Plan {
	noteNamesBeyond([expression], false, scope);
	const site = scope.site(expression.at);
	const start = contextNode('item', scope, site);
	const step = compileStep(expression, scope);
	const plan = planOf(start, [step], scope, site);
	if (step.predicates.length > 0) return plan;
	const select = selectorOf(step, scope);
	const evaluate: Evaluate = (frame) => {
		const node = start(frame);
		return node instanceof QueryNode ? select(frame, node) : plan.evaluate(frame);
	};
	return { ...plan, evaluate };
}

export function compilePath({ isRooted, steps, at }: Expressions['path'], scope: Scope): Plan {
	const site = scope.site(at);
	noteNamesBeyond(steps, isRooted, scope);
	const startsAtFocus = isRooted || steps[0].kind === 'step';
	let start: Evaluate;
	if (isRooted) start = contextDocument(scope, site);
	else start = startsAtFocus ? contextNode('item', scope, site) : scope.compile(steps[0]).evaluate;
	const parts = steps
		.slice(startsAtFocus ? 0 : 1)
		.map((step) =>
			step.kind === 'step'
				? compileStep(step, scope)
				: expressionStage(step, scope, step === steps.at(-1)),
		);
	return planOf(start, parts, scope, site);
}
