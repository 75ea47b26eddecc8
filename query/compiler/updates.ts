// The expressions of the Update Facility.

import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { itemAt, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { locationOf } from '../../src/model/source-form.js';
import { type CopyMode, copyNode } from '../nodes/copying.js';
import { QueryNode } from '../nodes/node.js';
import { rootOfTable, TableNode } from '../nodes/table/table-node.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { copyModeOf, updater } from '../plans/updater.js';
import { type Evaluate, type Frame, type Run, runOf } from '../runtime/run.js';
import { step } from '../runtime/waiting.js';
import type { Expressions } from '../syntax/tree.js';
import type { Update } from '../updates/primitives.js';
import { applyWithPuts } from '../updates/put.js';
import { requireUpdating } from './categories.js';

export function compileUpdate(
	{ action, target, source, at }: Expressions['update'],
	scope: Scope,
): Plan {
	const targets = scope.compile(target).evaluate;
	const content = source && scope.compile(source).evaluate;
	const site = scope.site(at);
	const add = updater(scope, site);
	scope.linker.updating.changes = true;
	const evaluate = site.guard((frame: Frame) => {
		add(runOf(frame), action, targets(frame), content?.(frame) ?? null);
		return null;
	});
	return { evaluate, category: 'updating' };
}

/** Evaluates an updating expression, and applies what it asks for once `check` has seen that. */
export function runUpdates(
	evaluate: Evaluate,
	frame: Frame,
	check: (update: Update) => void = () => {},
): ReadonlyMap<QueryNode, QueryNode> {
	const run: Run = runOf(frame);
	const updates: Update[] = [];
	return step(runUpdates, () => {
		const outer = run.updates;
		run.updates = updates;
		evaluate(frame);
		run.updates = outer;
		updates.forEach(check);
		run.forgetTrees();
		run.surroundings.forgetCopies(updates.map(({ target }) => target));
		return applyWithPuts(updates, run);
	});
}

function asOneNode(value: Sequence): QueryNode {
	if (value instanceof QueryNode) return value;
	const found = sizeOf(value) === 1 ? describeItem(itemAt(value, 0)) : `${sizeOf(value)} items`;
	throw new XPathError('XUTY0013', `What is copied must be one node, not ${found}.`);
}

/** A table never changes, so its copy needs only an identity of its own. */
function copyToModify(node: QueryNode, mode: CopyMode): QueryNode {
	const isTable = node instanceof TableNode && node.row === 0 && mode.preserves;
	return isTable
		? rootOfTable(node.table, { baseUri: locationOf(node)?.baseUri })
		: copyNode(node, mode).asRoot();
}

export function compileCopy(expression: Expressions['copy'], outer: Scope, isTail: boolean): Plan {
	let scope = outer;
	const copies = expression.copies.map(({ name, source }) => {
		const { evaluate } = scope.compile(source);
		const variable = scope.newVariable();
		scope = scope.bind(scope.resolve(name), variable);
		return { evaluate, slot: variable.slot };
	});
	const { updating } = scope.linker;
	const { changes } = updating;
	const modification = scope.compileBranch(expression.modification, false);
	updating.changes = changes;
	requireUpdating(modification, 'what follows "modify"', scope, expression.modification.at);
	const result = scope.compile(expression.result, isTail);
	const mode = { ...copyModeOf(scope), inherits: true };

	const modify = scope.site(expression.at).guard((frame: Frame): void => {
		runOf(frame).effects++;
		const roots = copies.map(({ evaluate, slot }) => {
			const copy = step(copyToModify, () => copyToModify(asOneNode(evaluate(frame)), mode));
			frame[slot] = copy;
			return copy;
		});
		const changed = runUpdates(modification.evaluate, frame, ({ action, target, site }) => {
			if (action === 'put') throw site.error('XUDY0037', 'fn:put cannot stand in copy … modify.');
			if (roots.includes(target.root)) return;
			throw site.error(
				'XUDY0014',
				'Only the copies can be updated here; start the path from their variable.',
			);
		});
		for (const [index, { slot }] of copies.entries())
			frame[slot] = changed.get(roots[index]) ?? roots[index];
	});
	const { evaluate } = result;
	const open = result.open;
	return {
		evaluate(frame) {
			modify(frame);
			return evaluate(frame);
		},
		open:
			open &&
			((frame, isPartial) => {
				modify(frame);
				return open(frame, isPartial);
			}),
	};
}
