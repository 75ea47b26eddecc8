// Parameters in any form that a JavaScript host may hold them in.

import { XPathError } from '../errors.js';
import { type PrefixResolver, SAXON_NAMESPACE, uriQualifiedName } from '../model/names.js';
import {
	declaredPrefix,
	domTree,
	ELEMENT_NODE,
	inScopeNamespaces,
	nameOf,
	type TreeNode,
} from '../model/tree.js';
import type { CoreSettings, SpecRules } from '../settings.js';
import { isParametersElement, parametersFromElement } from './from-element.js';
import { type NamedCharacterMaps, parametersFromObject } from './from-object.js';
import { findParameter, type ParameterValues, type SerializationParameters } from './table.js';

const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** The attributes of xsl:output that are for the XSLT processor, and not for the serializer. */
const XSLT_ATTRIBUTES =
	/^(?:name|build-tree|use-when|exclude-result-prefixes|extension-element-prefixes|xpath-default-namespace|expand-text|default-.*)$/;

/** An `xsl:output` or `output:serialization-parameters` element, of any DOM. */
export interface ParametersElement {
	readonly nodeType: number;
}

export type HostParameters = SerializationParameters | ParametersElement;

export interface SerializeSettings extends CoreSettings {
	/** Character maps that `use-character-maps` can list by name. */
	characterMaps?: NamedCharacterMaps;
	/** Gives the namespace of a prefix in a list of names; `''` is the default one. */
	namespaceResolver?: (prefix: string) => string | null | undefined;
}

export const SERIALIZE_SETTINGS = ['characterMaps', 'namespaceResolver'];

/** XSLT 3.0, 26. Unlike the other forms, it has an XML declaration by default. */
function fromXslOutput(
	element: TreeNode,
	rules: SpecRules,
	{ characterMaps }: SerializeSettings,
): ParameterValues {
	const parameters: Record<string, string> = { 'omit-xml-declaration': 'no' };
	for (const attribute of Array.from(domTree.attributes(element))) {
		const name = nameOf(attribute);
		const isOurs =
			name.namespaceURI === ''
				? !XSLT_ATTRIBUTES.test(name.localName)
				: findParameter(name.namespaceURI, name.localName);
		if (!isOurs || declaredPrefix(attribute) !== undefined) continue;
		parameters[name.namespaceURI === '' ? name.localName : uriQualifiedName(name)] =
			domTree.data(attribute);
	}
	const namespaces = inScopeNamespaces(element, domTree);
	return parametersFromObject(parameters, rules, (prefix) => namespaces.get(prefix), characterMaps);
}

export function parametersFromHost(
	parameters: HostParameters | undefined,
	rules: SpecRules,
	settings: SerializeSettings = {},
): ParameterValues {
	const { namespaceResolver = () => undefined, characterMaps } = settings;
	if (typeof namespaceResolver !== 'function')
		throw new XPathError('XPTY0004', 'The setting namespaceResolver must be a function.');
	const node = parameters as (TreeNode & { readonly documentElement?: TreeNode }) | undefined;
	let values: ParameterValues;
	if (typeof node?.nodeType !== 'number') {
		const resolvePrefix: PrefixResolver = (prefix) =>
			namespaceResolver(prefix) ?? (prefix === 'saxon' ? SAXON_NAMESPACE : undefined);
		values = parametersFromObject(
			parameters as SerializationParameters,
			rules,
			resolvePrefix,
			characterMaps,
		);
	} else {
		const element = node.documentElement ?? node;
		const isXslOutput =
			element.nodeType === ELEMENT_NODE &&
			element.namespaceURI === XSLT_NAMESPACE &&
			element.localName === 'output';
		if (!isXslOutput && !isParametersElement(element)) {
			throw new XPathError(
				'XPTY0004',
				`The parameters must be xsl:output or output:serialization-parameters, not ${element.nodeName}.`,
			);
		}
		values = isXslOutput
			? fromXslOutput(element, rules, settings)
			: parametersFromElement(element, domTree);
	}
	return (values.standalone ?? 'omit') === 'omit'
		? values
		: { 'omit-xml-declaration': false, ...values };
}
