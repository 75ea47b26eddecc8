import { XPathError } from '../errors.js';
import { tooDeep } from '../limits.js';
import {
	type HeldEvent,
	type MarkupHandler,
	NONE,
	startTag,
	tagAttribute,
} from '../markup/events.js';
import { sendContent } from '../markup/sequence-normalization.js';
import { sequenceFromJavaScript } from '../model/javascript-values.js';
import { lexicalName, type Name, uriQualifiedName } from '../model/names.js';
import { Output } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { Attribute, NamespaceDeclaration, NodeName, Receiver } from './receiver.js';

function requireString(value: unknown, what: string): string {
	if (typeof value === 'string') return value;
	throw new XPathError('XPTY0004', `${what} must be a string, not ${typeof value}.`);
}

function toName(name: NodeName): Name {
	return {
		localName: requireString(name?.localName, 'The localName of a name'),
		prefix: requireString(name.prefix ?? '', 'The prefix of a name'),
		namespaceURI: requireString(name.namespaceURI ?? '', 'The namespaceURI of a name'),
	};
}

const STATES = {
	new: 'before startDocument',
	open: 'twice',
	ended: 'after endDocument',
	failed: 'after an error',
};

/** Checks a host's events, which the stages of the pipeline take on trust. */
export class CheckedReceiver implements Receiver {
	private state: keyof typeof STATES = 'new';
	private depth = 0;
	/** Whether any event but startDocument has come. */
	hasContent = false;

	constructor(
		private next: MarkupHandler,
		private options: OutputOptions,
		/** Where `next` writes, and how to pass that on. */
		private readonly output = new Output(),
		private readonly drain: () => void = () => {},
	) {}

	startDocument(): void {
		if (this.state !== 'new') throw this.outOfOrder('startDocument');
		this.state = 'open';
		this.send('startDocument', () => this.next.startDocument(false));
	}

	startElement(
		name: NodeName,
		attributes: readonly Attribute[] = NONE,
		namespaces: readonly NamespaceDeclaration[] = NONE,
	): void {
		this.send('startElement', () => {
			const { depth: maxDepth } = this.options.limits;
			if (++this.depth > maxDepth) throw tooDeep('The tree', maxDepth);
			const tag = startTag(
				toName(name),
				Array.from(attributes, (one) =>
					tagAttribute(toName(one), requireString(one.value, 'A value')),
				),
				Array.from(namespaces, ({ prefix, namespaceURI }) => ({
					prefix: requireString(prefix, 'A declared prefix'),
					namespaceURI: requireString(namespaceURI, 'A declared namespaceURI'),
				})),
			);
			if (
				tag.attributes.length > 1 &&
				new Set(tag.attributes.map(uriQualifiedName)).size < tag.attributes.length
			) {
				throw new XPathError('SERE0003', `The element ${lexicalName(tag)} has an attribute twice.`);
			}
			this.next.startElement(tag);
		});
	}

	endElement(): void {
		this.send('endElement', () => {
			if (this.depth-- === 0) throw this.outOfOrder('endElement', 'with no element open');
			this.next.endElement();
		});
	}

	text(text: string): void {
		this.send('text', () => {
			if (requireString(text, 'Text') !== '') this.next.text(text);
		});
	}

	rawText(text: string): void {
		this.send('rawText', () => {
			if (requireString(text, 'Text') !== '') this.next.rawText(text);
		});
	}

	comment(text: string): void {
		this.send('comment', () => this.next.comment(requireString(text, 'A comment')));
	}

	processingInstruction(target: string, data: string): void {
		this.send('processingInstruction', () =>
			this.next.processingInstruction(
				requireString(target, 'A target'),
				requireString(data, 'Data'),
			),
		);
	}

	append(value: unknown): void {
		this.send('append', () => {
			const items = sequenceFromJavaScript(value);
			for (const _ of sendContent(items, this.next, this.options, this.output)) this.drain();
		});
	}

	/** For the events that only `append` makes, on their way past a host's filter. */
	forward(event: HeldEvent): void {
		this.send('append', () => event(this.next));
	}

	endDocument(): void {
		this.send('endDocument', () => {
			if (this.depth > 0) throw this.outOfOrder('endDocument', 'while an element is open');
			this.next.endDocument();
			this.state = 'ended';
		});
	}

	/** Only before any content. */
	restart(options: OutputOptions, next = this.next): void {
		if (this.state === 'open' && next !== this.next) next.startDocument(false);
		this.options = options;
		this.next = next;
	}

	private send(event: string, deliver: () => void): void {
		if (this.state !== 'open') throw this.outOfOrder(event);
		this.hasContent ||= event !== 'startDocument';
		try {
			deliver();
			if (this.output.isFull) this.drain();
		} catch (error) {
			// The stages may be part-way through an event, so what followed could be malformed.
			this.state = 'failed';
			throw error;
		}
	}

	private outOfOrder(event: string, when = STATES[this.state]): XPathError {
		return new XPathError('SERE0003', `The event ${event} cannot come ${when}.`);
	}
}
