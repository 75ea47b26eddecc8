import { type CharacterData, type Element, type Node, parseXmlFragment } from 'slimdom';
import { XMLNS_NAMESPACE } from '../src/model/names.js';

function describe(node: Node, ignoresPrefixes: boolean): unknown {
	if (node.nodeType !== node.ELEMENT_NODE) return [node.nodeName, (node as CharacterData).data];
	const element = node as Element;
	const nameOf = ({
		namespaceURI,
		prefix,
		localName,
	}: Element | Element['attributes'][0]): string =>
		`{${namespaceURI ?? ''}}${ignoresPrefixes ? '' : (prefix ?? '')}:${localName}`;
	const attributes = element.attributes
		.filter(({ namespaceURI }) => namespaceURI !== XMLNS_NAMESPACE)
		.map((attribute) => `${nameOf(attribute)}=${attribute.value}`);
	const children = element.childNodes.map((child) => describe(child, ignoresPrefixes));
	return [nameOf(element), attributes.sort(), children];
}

/** Whether two XML fragments parse to the same trees. */
export function isSameXml(left: string, right: string, ignoresPrefixes: boolean): boolean {
	const [first, second] = [left, right].map((xml) => {
		// Space around the markup is the layout of the test file.
		const content = xml.replace(/^<\?xml\s[^>]*>/, '').replace(/^\s*(<[\s\S]*>)\s*$/, '$1');
		const { childNodes } = parseXmlFragment(content, { treatCDataAsText: true });
		return JSON.stringify(childNodes.map((node) => describe(node, ignoresPrefixes)));
	});
	return first === second;
}
