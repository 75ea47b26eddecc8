// The Update Facility is the engine's. Its expressions only get their names and operands lowered.

import { element, elementOf, variable, type XQueryX } from '../../engine/xqueryx.js';
import { qname } from '../../functions/standard/nodes.js';
import { type Item, NodeItem } from '../../src/model/items.js';
import { withoutDefaultNamespace } from '../../src/model/names.js';
import { ELEMENT_NODE, PROCESSING_INSTRUCTION_NODE } from '../../src/model/tree.js';
import { computeName } from '../nodes/names.js';
import type { Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';
import { sharing } from './target.js';

const PLACES: Readonly<Record<string, XQueryX>> = {
	'insert into': element('insertInto'),
	'insert as first into': element('insertInto', element('insertAsFirst')),
	'insert as last into': element('insertInto', element('insertAsLast')),
	'insert before': element('insertBefore'),
	'insert after': element('insertAfter'),
};

/** The engine does not know the namespaces of a lowered query, so it is given a QName. */
function newName(
	[node]: readonly Item[],
	name: readonly Item[],
	{ statics }: Scope,
): readonly Item[] {
	if (!(node instanceof NodeItem) || node.node.nodeType === PROCESSING_INSTRUCTION_NODE)
		return name;
	const { resolvePrefix } = statics;
	return [
		qname(
			computeName(
				name,
				node.node.nodeType === ELEMENT_NODE
					? resolvePrefix
					: withoutDefaultNamespace(resolvePrefix),
			),
		),
	];
}

export function lowerUpdate(update: Expressions['update'], outer: Scope): XQueryX {
	const scope = outer.with({ sequenceDepth: 0 });
	const { action } = update;
	const nodes = scope.lower(update.target);
	const target = element('targetExpr', nodes);
	if (update.source === undefined) return element('deleteExpr', target);
	const source = scope.lower(update.source);
	if (action in PLACES)
		return element('insertExpr', element('sourceExpr', source), PLACES[action], target);
	if (action !== 'rename') {
		const mark = action === 'replace' ? undefined : element('replaceValue');
		return element('replaceExpr', mark, target, element('replacementExpr', source));
	}
	return sharing(scope, nodes, (shared) => {
		const name = scope.compute(
			([targets, given]) => newName(targets, given, scope),
			[shared, source],
		);
		return element('renameExpr', element('targetExpr', shared), element('newNameExpr', name));
	});
}

export function lowerCopy(
	{ copies, modification, result }: Expressions['copy'],
	outer: Scope,
): XQueryX {
	let scope = outer;
	const lowered = copies.map(({ name, source }) => {
		const copy = scope.linker.freshName();
		const value = scope.lower(source);
		scope = scope.bind(scope.resolve(name), () => variable(copy));
		return element('transformCopy', variable(copy), element('copySource', value));
	});
	return element(
		'transformExpr',
		elementOf('transformCopies', lowered),
		element('modifyExpr', scope.lower(modification)),
		element('returnExpr', scope.lower(result)),
	);
}
