// The elements that functions return, all in the `fn` namespace.

import { FN_NAMESPACE } from '../../src/model/names.js';
import { sendAttribute, sendText, type TreeHandler } from '../../src/model/tree-events.js';

/** `content` is its text, or sends what it holds. An empty attribute is left out. */
export function sendElement(
	handler: TreeHandler,
	localName: string,
	content: string | (() => void),
	...attributes: (readonly [name: string, value: string | undefined])[]
): void {
	handler.startElement(handler.pool.add(localName, FN_NAMESPACE));
	for (const [attribute, value] of attributes)
		if (value) sendAttribute(handler, handler.pool.add(attribute), value);
	if (typeof content === 'string') sendText(handler, content);
	else content();
	handler.endElement();
}
