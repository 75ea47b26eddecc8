// The draft's functions on nodes, most of which take JNodes too.

import { mapOf } from '../functions/standard/containers/map-builder.js';
import { inScope } from '../functions/standard/nodes.js';
import { stringOf } from '../functions/standard/strings.js';
import { anyUri } from '../functions/standard/uris.js';
import { cast } from '../functions/values/cast.js';
import { compareGeneric, type GenericNode, inGenericOrder } from '../query/json-nodes/generic.js';
import { isContainer, JsonNode, jsonTreeOf, withoutJsonNodes } from '../query/json-nodes/node.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { idOf } from '../query/library/nodes.js';
import { isChild } from '../query/nodes/axes.js';
import { QueryNode } from '../query/nodes/node.js';
import type { RunContext } from '../query/runtime/run-context.js';
import { wrongType } from '../src/model/conversion.js';
import { type Item, itemsOf, type MapItem, toValue, type Value } from '../src/model/items.js';
import { isMany, listOf, type Sequence } from '../src/model/sequences.js';
import { position, repeat } from './higher-order.js';
import { callOlder } from './older.js';

const asNode = (item: Item | undefined): GenericNode | undefined => item as GenericNode | undefined;

function isAbove(above: GenericNode, node: GenericNode): boolean {
	let { parent } = node;
	while (parent !== null && compareGeneric(parent, above) !== 0) parent = parent.parent;
	return parent !== null;
}

/** The rule of 3.1 is quicker, and does for the nodes of XML. */
function amongOthers(
	name: string,
	select: (sorted: readonly GenericNode[]) => readonly GenericNode[],
): LibraryFunction {
	return define(`${name}($nodes as gnode()*) as gnode()*`, {
		run: (nodes, context) =>
			nodes.every((node) => node instanceof QueryNode)
				? callOlder(name, nodes, context)
				: toValue(select(inGenericOrder(nodes as GenericNode[]))),
	});
}

function jsonId(start: JsonNode): string {
	let id = '';
	for (let node: JsonNode | null = start; node !== null; node = node.parent)
		id = `j${node.itemIndex}m${node.index}${id}`;
	return id;
}

function closureOf(
	start: GenericNode,
	step: (node: Sequence) => readonly Item[],
	context: RunContext,
): Sequence {
	const idFor = (node: GenericNode): unknown => (node instanceof JsonNode ? jsonId(node) : node);
	const seen = new Set<unknown>();
	const all = repeat([start], (found, index) => {
		for (const node of step(found[index]) as GenericNode[])
			if (seen.size < seen.add(idFor(node)).size) found.push(node);
		context.run.spend(1);
		return index === found.length - 1;
	});
	return toValue(inGenericOrder(all.slice(1)));
}

function accessor(name: string, returns: string, read: (node: JsonNode) => Value): LibraryFunction {
	return define(`${name}($input as jnode()? := .) as ${returns}`, {
		run: (node) => node && read(node as JsonNode),
	});
}

export const NODE_FUNCTIONS: readonly LibraryFunction[] = [
	define('jtree($input as (map(*) | array(*))) as jnode((), (map(*) | array(*)))', {
		run: (container) => jsonTreeOf(container as MapItem),
	}),
	accessor('jkey', 'xs:anyAtomicType?', ({ key }) => key),
	accessor('jvalue', 'item()*', ({ content }) => content),
	accessor('jposition', 'xs:integer?', ({ parent, itemIndex }) => parent && position(itemIndex)),
	define('string($value as item()? := .) as xs:string', {
		run(item) {
			const value = withoutJsonNodes(item ?? null);
			if (isMany(value))
				throw wrongType('The value of the JNode', 'at most one item', listOf(value));
			return stringOf(value ?? undefined);
		},
	}),
	define('root($node as gnode()? := .) as gnode()?', { run: (node) => asNode(node)?.root }),
	define('generate-id($node as gnode()? := .) as xs:string', {
		run: (node) => (node instanceof JsonNode ? jsonId(node) : node ? idOf(node as QueryNode) : ''),
	}),
	define('has-children($node as gnode()? := .) as xs:boolean', {
		run: (node, context) =>
			node instanceof JsonNode
				? itemsOf(node.content).some((item) => isContainer(item) && item.size > 0)
				: callOlder('has-children', node, context),
	}),
	define('siblings($node as gnode()? := .) as gnode()*', {
		run(item) {
			const node = asNode(item);
			return node?.parent && (node instanceof JsonNode || isChild(node))
				? toValue(node.parent.children)
				: node;
		},
	}),
	define('distinct-ordered-nodes($nodes as gnode()*) as gnode()*', {
		run: (nodes) => toValue(inGenericOrder(nodes as GenericNode[])),
	}),
	amongOthers('innermost', (nodes) =>
		nodes.filter((node, at) => at === nodes.length - 1 || !isAbove(node, nodes[at + 1])),
	),
	amongOthers('outermost', (nodes) =>
		nodes.reduce((kept: GenericNode[], node) => {
			if (kept.length === 0 || !isAbove(kept[kept.length - 1], node)) kept.push(node);
			return kept;
		}, []),
	),
	define(
		'transitive-closure($node as gnode()?, $step as function(gnode()) as gnode()*) as gnode()*',
		{ run: (node, step, context) => node && closureOf(node as GenericNode, step, context) },
	),
	define('in-scope-namespaces($element as element()) as map((xs:NCName | enum("")), xs:anyURI)', {
		run: (element) =>
			mapOf(
				Array.from(inScope(element), ([prefix, uri]) => [
					prefix && cast(prefix, 'NCName'),
					anyUri(uri),
				]),
			),
	}),
	// The draft lets a processor keep no locations.
	define('location($node as node()? := .) as fn:location-record?', { run: () => null }),
];
