import type { MarkupHandler } from '../markup/events.js';
import type { CheckedReceiver } from './checked-receiver.js';
import type { Receiver, ReceiverFilter } from './receiver.js';

/** Makes a pipeline stage of a host's filter, which sends what it passes on to `next`. */
export function hostStage(filter: ReceiverFilter, next: CheckedReceiver): MarkupHandler {
	const own = filter(next);
	const handlerOf = (event: keyof typeof own): Receiver => (own[event] ? (own as Receiver) : next);
	return {
		startDocument: () => handlerOf('startDocument').startDocument(),
		doctype: (declaration) => next.forward((handler) => handler.doctype(declaration)),
		startElement({ prefix, localName, namespaceURI, attributes, namespaces }) {
			const name = { prefix, localName, namespaceURI };
			handlerOf('startElement').startElement(name, attributes, namespaces);
		},
		endElement: () => handlerOf('endElement').endElement(),
		text: (text) => handlerOf('text').text(text),
		// A filter of text must see all of it.
		cdata: (text) => (own.text ? own.text(text) : next.forward((handler) => handler.cdata(text))),
		rawText: (text) => handlerOf('rawText').rawText(text),
		layout: (text) => next.rawText(text),
		comment: (text) => handlerOf('comment').comment(text),
		processingInstruction: (target, data) =>
			handlerOf('processingInstruction').processingInstruction(target, data),
		endDocument: () => handlerOf('endDocument').endDocument(),
	};
}
