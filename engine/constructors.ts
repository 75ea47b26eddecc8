// Does at run time what the engine's node constructors leave out. The query rewriter calls these.

import { XPathError } from '../src/errors.js';
import { XMLNS_NAMESPACE } from '../src/model/names.js';
import { DOCUMENT_NODE, type TreeNode } from '../src/model/tree.js';
import type { Internals } from './internals.js';
import { definePrivate } from './registry.js';
import { type EngineItem, type EngineSequence, type Fontoxpath, itemsIn } from './types.js';

/** A constructed element, which is a plain object until the engine makes a DOM node of it. */
interface ConstructedElement extends TreeNode {
	readonly attributes: object[];
}

function elementOf(item: EngineItem): ConstructedElement {
	return (item.value as { node: ConstructedElement }).node;
}

export function defineConstructorHelpers(engine: Fontoxpath, internals: Internals): void {
	/** Makes a document with the children of a new element. */
	const toDocument = (wrapper: EngineItem): EngineItem => {
		const element = elementOf(wrapper);
		if (element.attributes.length > 0) {
			throw new XPathError('XPTY0004', 'A document constructor cannot contain an attribute.');
		}
		const document = {
			...element,
			nodeType: DOCUMENT_NODE,
			nodeName: '#document',
			localName: null,
		};
		const type = internals.typeNumbers.get('document-node()') as number;
		return { type, value: internals.createNodePointer(document) };
	};

	/** Adds a namespace declaration to a new element. */
	const declare = (element: EngineSequence, prefix: unknown, uri: unknown): EngineSequence =>
		element.map((item) => {
			const name = prefix ? `xmlns:${prefix}` : 'xmlns';
			elementOf(item).attributes.unshift({
				...internals.constructedAttribute,
				namespaceURI: XMLNS_NAMESPACE,
				prefix: prefix ? 'xmlns' : '',
				localName: prefix || 'xmlns',
				nodeName: name,
				name,
				value: uri,
			});
			return item;
		});

	definePrivate(engine, 'document', 1, (_dynamic, _parameters, _static, wrapper) =>
		wrapper.map(toDocument),
	);
	definePrivate(engine, 'declare', 3, (_dynamic, _parameters, _static, element, prefix, uri) =>
		declare(element, itemsIn(prefix)[0].value, itemsIn(uri)[0].value),
	);
}
