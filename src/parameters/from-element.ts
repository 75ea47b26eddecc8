// The output:serialization-parameters element (Serialization, 3.1).

import { quote, XPathError } from '../errors.js';
import { isOneCharacter, isWhitespace } from '../model/characters.js';
import { OUTPUT_NAMESPACE, type PrefixResolver, uriQualifiedName } from '../model/names.js';
import {
	declaredPrefix,
	ELEMENT_NODE,
	inScopeNamespaces,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../model/tree.js';
import { setFromText, unknownParameter } from './read.js';
import { findDeclaredParameter, type ParameterValues } from './table.js';

function isOutputElement(node: TreeNode, localName: string): boolean {
	return (
		node.nodeType === ELEMENT_NODE &&
		node.namespaceURI === OUTPUT_NAMESPACE &&
		node.localName === localName
	);
}

export function isParametersElement(node: TreeNode): boolean {
	return isOutputElement(node, 'serialization-parameters');
}

function invalid(element: TreeNode, problem: string): XPathError {
	return new XPathError('SEPM0017', `The parameter element ${element.nodeName} ${problem}.`);
}

function childElements(element: TreeNode, tree: Tree): TreeNode[] {
	const children = Array.from(tree.children(element));
	if (children.some((child) => isText(child.nodeType) && !isWhitespace(tree.data(child)))) {
		throw invalid(element, 'cannot contain text');
	}
	return children.filter((child) => child.nodeType === ELEMENT_NODE);
}

/** The values of `names`, all required. Further attributes must be in some other namespace. */
function readAttributes(element: TreeNode, tree: Tree, names: readonly string[]): string[] {
	const values = new Map<string, string>();
	for (const attribute of Array.from(tree.attributes(element))) {
		if (declaredPrefix(attribute) !== undefined) continue;
		const { namespaceURI, localName } = nameOf(attribute);
		if (namespaceURI === '' && names.includes(localName)) {
			values.set(localName, tree.data(attribute));
		} else if (namespaceURI === '' || namespaceURI === OUTPUT_NAMESPACE) {
			throw invalid(element, `cannot have the attribute ${attribute.nodeName}`);
		}
	}
	return names.map((name) => {
		const value = values.get(name);
		if (value === undefined) throw invalid(element, `needs the attribute ${name}`);
		return value;
	});
}

function readEmptyElement(element: TreeNode, tree: Tree, names: readonly string[]): string[] {
	if (childElements(element, tree).length > 0) throw invalid(element, 'cannot contain elements');
	return readAttributes(element, tree, names);
}

function readCharacterMap(element: TreeNode, tree: Tree): Map<string, string> {
	readAttributes(element, tree, []);
	const replacements = new Map<string, string>();
	for (const child of childElements(element, tree)) {
		if (child.namespaceURI && child.namespaceURI !== OUTPUT_NAMESPACE) continue;
		if (!isOutputElement(child, 'character-map')) {
			throw invalid(element, `cannot contain ${child.nodeName}, only output:character-map`);
		}
		const [character, replacement] = readEmptyElement(child, tree, ['character', 'map-string']);
		if (!isOneCharacter(character)) {
			throw invalid(child, `must map one character, not ${quote(character)}`);
		}
		if (replacements.has(character)) {
			throw new XPathError('SEPM0018', `The character ${quote(character)} is mapped twice.`);
		}
		replacements.set(character, replacement);
	}
	return replacements;
}

export function parametersFromElement(root: TreeNode, tree: Tree): ParameterValues {
	readAttributes(root, tree, []);
	const values: ParameterValues = {};
	const seen = new Set<string>();
	for (const element of childElements(root, tree)) {
		const elementName = nameOf(element);
		const { namespaceURI, localName } = elementName;
		if (namespaceURI === '') throw invalid(element, `must be in the namespace ${OUTPUT_NAMESPACE}`);
		if (seen.has(uriQualifiedName(elementName))) {
			throw new XPathError('SEPM0019', `The parameter ${element.nodeName} is given twice.`);
		}
		seen.add(uriQualifiedName(elementName));

		const name = findDeclaredParameter(elementName);
		if (name === 'use-character-maps') {
			values[name] = readCharacterMap(element, tree);
		} else if (name !== undefined) {
			const [text] = readEmptyElement(element, tree, ['value']);
			const resolvePrefix: PrefixResolver = (prefix) =>
				inScopeNamespaces(element, tree).get(prefix);
			setFromText(values, name, text, resolvePrefix, 'SEPM0017');
		} else if (namespaceURI === OUTPUT_NAMESPACE) {
			throw unknownParameter(localName, 'SEPM0017');
		}
	}
	return values;
}
