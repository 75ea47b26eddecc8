// The elements that functions return, all in the `fn` namespace.

import { Document, type Element } from 'slimdom';
import { FN_NAMESPACE } from '../../src/model/names.js';

export function createRootElement(localName: string): Element {
	return new Document().createElementNS(FN_NAMESPACE, localName);
}

export function addElement(parent: Element, localName: string, text = ''): Element {
	const element = (parent.ownerDocument as Document).createElementNS(FN_NAMESPACE, localName);
	if (text !== '') element.append(text);
	return parent.appendChild(element);
}
