// The updating functions of a host's modules, whose pending updates the engine hands out as plain objects.

import { qname } from '../functions/values/names.js';
import { messageOf } from '../src/errors.js';
import { type Item, toValue, type Value } from '../src/model/items.js';
import type { Name } from '../src/model/names.js';
import type { TreeNode } from '../src/model/tree.js';
import { toName } from './atomic-items.js';
import type { Binding } from './binding.js';
import type { EvaluationOptions } from './evaluate.js';
import type { Fontoxpath } from './types.js';
import type { XQueryX } from './xqueryx.js';

/** `action` is such as `delete` or `insert as first into`. */
export interface HostUpdate {
	readonly action: string;
	readonly target: Item;
	readonly content: Value;
}

interface PendingUpdate {
	readonly type: string;
	readonly target: TreeNode;
	readonly content?: readonly TreeNode[];
	readonly replacement?: readonly TreeNode[];
	readonly text?: { readonly data: string } | null;
	readonly 'string-value'?: string;
	readonly newName?: Partial<Name>;
}

const ACTIONS: Readonly<Record<string, string>> = {
	delete: 'delete',
	insertAfter: 'insert after',
	insertAttributes: 'insert into',
	insertBefore: 'insert before',
	insertInto: 'insert into',
	insertIntoAsFirst: 'insert as first into',
	insertIntoAsLast: 'insert as last into',
	rename: 'rename',
	replaceElementContent: 'replace value of',
	replaceNode: 'replace',
	replaceValue: 'replace value of',
};

/** The engine refuses an update before it evaluates anything, and otherwise stops at the first argument. */
export function isUpdate(
	{ engine, registry }: Binding,
	script: (operands: readonly XQueryX[]) => XQueryX,
	arity: number,
): boolean {
	const stop = (): never => {
		throw new Error('It is no update.');
	};
	// Without an argument there is nothing to stop at, and nothing of the query's to update.
	if (arity === 0) return false;
	try {
		const options = { language: 'XQueryUpdate3.1', disableCache: true };
		engine.evaluateXPathToBoolean(
			script(Array(arity).fill(registry.callback(stop, []))) as never,
			null,
			undefined,
			undefined,
			options as never,
		);
	} catch (error) {
		return messageOf(error).startsWith('XUST0001');
	}
	return false;
}

export function pendingUpdates(
	{ engine }: Binding,
	script: XQueryX,
	{ domFacade, ...options }: EvaluationOptions,
	itemFor: (node: TreeNode) => Item,
): HostUpdate[] {
	const { pendingUpdateList } = (engine as Required<Fontoxpath>).evaluateUpdatingExpressionSync(
		script as never,
		null,
		domFacade as never,
		undefined,
		{ ...options, disableCache: true } as never,
	);
	return (pendingUpdateList as PendingUpdate[]).map((update) => {
		const { type, target, content = update.replacement, newName } = update;
		const text = update['string-value'] ?? update.text?.data ?? '';
		return {
			action: ACTIONS[type],
			target: itemFor(target),
			content: newName ? qname(toName(newName)) : content ? toValue(content.map(itemFor)) : text,
		};
	});
}
