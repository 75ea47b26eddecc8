// fn:path with its options, and for JNodes.

import { type OptionValues, optional, readOptions } from '../functions/context/options.js';
import { entriesOf } from '../functions/standard/containers/edited-map.js';
import { stringOf } from '../functions/standard/strings.js';
import { castToString } from '../functions/values/cast.js';
import { ownType } from '../functions/values/hierarchy.js';
import { compareGeneric, type GenericNode, isGenericNode } from '../query/json-nodes/generic.js';
import { JsonNode } from '../query/json-nodes/node.js';
import { define } from '../query/library/define.js';
import { positionAmongLike } from '../query/library/nodes.js';
import { NAMESPACE_NODE } from '../query/nodes/filters.js';
import type { QueryNode } from '../query/nodes/node.js';
import { XPathError } from '../src/errors.js';
import { asBoolean, asMap, wrongType } from '../src/model/conversion.js';
import {
	type Atomic,
	type Item,
	isNumeric,
	isStringLike,
	stringValue,
} from '../src/model/items.js';
import { lookUp } from '../src/model/lookup.js';
import {
	FN_NAMESPACE,
	isNCName,
	lexicalName,
	type Name,
	uriQualifiedName,
} from '../src/model/names.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	TEXT_NODE,
} from '../src/model/tree.js';
import { DRAFT_RULES } from '../src/settings.js';

function asOrigin(items: readonly Item[], what: string): GenericNode | undefined {
	if (items.length === 0 || (items.length === 1 && isGenericNode(items[0])))
		return items[0] as GenericNode | undefined;
	throw wrongType(what, 'a node', items);
}

const OPTIONS = {
	origin: asOrigin,
	lexical: asBoolean,
	indexes: asBoolean,
	namespaces: optional(asMap),
};
type Options = OptionValues<typeof OPTIONS>;

function nameIn({ lexical, namespaces }: Options, name: Name, isAttribute: boolean): string {
	if (lexical) return lexicalName(name);
	if (isAttribute && name.namespaceURI === '') return name.localName;
	const prefixes = (namespaces ? entriesOf(namespaces) : [])
		.filter(([, uri]) => stringOf(uri as Item) === name.namespaceURI)
		.map(([key]) => stringValue(key));
	const isDefault =
		prefixes.includes('') ||
		(namespaces && name.namespaceURI === '' && lookUp(namespaces, '') === undefined);
	if (isDefault && !isAttribute) return name.localName;
	const prefix = prefixes.find(Boolean);
	return prefix ? `${prefix}:${name.localName}` : uriQualifiedName(name);
}

const functionName = (options: Options, localName: string): string =>
	nameIn(options, { prefix: 'fn', localName, namespaceURI: FN_NAMESPACE }, false);

function xmlStep(node: QueryNode, options: Options): string {
	const { kind, localName } = node;
	if (kind === ATTRIBUTE_NODE) return `@${nameIn(options, node, true)}`;
	if (kind === NAMESPACE_NODE)
		return `namespace::${localName || `*[${functionName(options, 'local-name')}()=""]`}`;
	const test =
		kind === ELEMENT_NODE
			? nameIn(options, node, false)
			: kind === TEXT_NODE
				? 'text()'
				: kind === COMMENT_NODE
					? 'comment()'
					: `processing-instruction(${localName})`;
	return options.indexes === false ? test : `${test}[${positionAmongLike(node)}]`;
}

function jsonStep(key: Atomic): string {
	const text = castToString(key);
	if (isStringLike(key)) return isNCName(text) ? text : `"${text.replaceAll('"', '""')}"`;
	if (typeof key === 'boolean') return `${key}()`;
	if (typeof key === 'object' && key.name) return `#${uriQualifiedName(key.name)}`;
	return /^\d/.test(text) && isNumeric(key) ? text : `child::{xs:${ownType(key)}("${text}")}`;
}

function pathTo(start: GenericNode, options: Options): string {
	const { origin } = options;
	const steps: string[] = [];
	let node = start;
	while (node.parent !== null) {
		steps.unshift(node instanceof JsonNode ? jsonStep(node.key as Atomic) : xmlStep(node, options));
		node = node.parent;
		if (origin && compareGeneric(node, origin) === 0) return steps.join('/');
	}
	if (origin) throw new XPathError('FOPA0001', 'The option origin is no ancestor of the node.');
	return node instanceof JsonNode || node.kind === DOCUMENT_NODE
		? `/${steps.join('/')}`
		: [`${functionName(options, 'root')}()`, ...steps].join('/');
}

export const fnPath = define(
	'path($node as gnode()? := ., $options as map(*)? := ()) as xs:string?',
	{
		run: (node, options) =>
			node && pathTo(node as GenericNode, readOptions(options, OPTIONS, DRAFT_RULES)),
	},
);
