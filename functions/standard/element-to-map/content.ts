// What element-to-map looks at in an element.

import { isWhitespace } from '../../../src/model/characters.js';
import { type Name, uriQualifiedName, XSI_NAMESPACE } from '../../../src/model/names.js';
import {
	declaredPrefix,
	ELEMENT_NODE,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../../../src/model/tree.js';

export interface Content {
	/** Without namespace declarations and those of `xsi`. */
	readonly attributes: readonly TreeNode[];
	readonly elements: readonly TreeNode[];
	/** That of its own text nodes. */
	readonly text: string;
	readonly hasText: boolean;
}

export function contentOf(element: TreeNode, tree: Tree): Content {
	const children = Array.from(tree.children(element));
	const text = children.reduce(
		(sum, child) => (isText(child.nodeType) ? sum + tree.data(child) : sum),
		'',
	);
	return {
		attributes: Array.from(tree.attributes(element)).filter(
			(one) => declaredPrefix(one) === undefined && one.namespaceURI !== XSI_NAMESPACE,
		),
		elements: children.filter(({ nodeType }) => nodeType === ELEMENT_NODE),
		text,
		hasText: !isWhitespace(text),
	};
}

/** The form that a name has in a plan. */
export function planName(name: Name): string {
	return name.namespaceURI === '' ? name.localName : uriQualifiedName(name);
}

export function childNames({ elements }: Content): Set<string> {
	return new Set(elements.map((element) => planName(nameOf(element))));
}
