import { XPathError } from '../errors.js';
import type { MarkupHandler, StartTag } from '../markup/events.js';
import { NamespaceFixup } from '../markup/filters/namespace-fixup.js';
import { addDocumentCheck } from '../markup/pipeline.js';
import { isWhitespace } from '../model/characters.js';
import { lexicalName } from '../model/names.js';
import { parametersFromHost } from '../parameters/from-host.js';
import { resolveOptions } from '../parameters/resolve.js';
import type { SerializationParameters } from '../parameters/table.js';
import { type CoreSettings, resolvePolicy } from '../settings.js';
import { CheckedReceiver } from './checked-receiver.js';
import type { Receiver } from './receiver.js';

export interface SaxAttribute {
	readonly uri: string;
	readonly localName: string;
	readonly qName: string;
	readonly value: string;
}

/** SAX2's ContentHandler. Every method is optional. */
export interface SaxContentHandler {
	startDocument?(): void;
	endDocument?(): void;
	startPrefixMapping?(prefix: string, uri: string): void;
	endPrefixMapping?(prefix: string): void;
	startElement?(uri: string, localName: string, qName: string, attributes: SaxAttribute[]): void;
	endElement?(uri: string, localName: string, qName: string): void;
	characters?(text: string): void;
	processingInstruction?(target: string, data: string): void;
}

/** The part of SAX2's LexicalHandler that the data model has events for. */
export interface SaxLexicalHandler {
	comment?(text: string): void;
}

const SAX_PARAMETERS = ['require-well-formed', 'undeclare-prefixes'] as const;

export interface SaxBridgeOptions extends Pick<CoreSettings, 'limits'> {
	lexicalHandler?: SaxLexicalHandler;
	parameters?: Pick<SerializationParameters, (typeof SAX_PARAMETERS)[number]>;
}

class SaxEmitter implements MarkupHandler {
	private readonly open: StartTag[] = [];

	constructor(
		private readonly content: SaxContentHandler,
		private readonly lexical: SaxLexicalHandler,
		private readonly isDocument: boolean,
	) {}

	startDocument(): void {
		this.content.startDocument?.();
	}

	doctype(): void {}

	startElement(tag: StartTag): void {
		this.open.push(tag);
		for (const { prefix, namespaceURI } of tag.namespaces) {
			this.content.startPrefixMapping?.(prefix, namespaceURI);
		}
		const attributes = tag.attributes.map((attribute) => ({
			uri: attribute.namespaceURI,
			localName: attribute.localName,
			qName: lexicalName(attribute),
			value: attribute.value,
		}));
		this.content.startElement?.(tag.namespaceURI, tag.localName, lexicalName(tag), attributes);
	}

	endElement(): void {
		const tag = this.open.pop() as StartTag;
		this.content.endElement?.(tag.namespaceURI, tag.localName, lexicalName(tag));
		for (const { prefix } of tag.namespaces) this.content.endPrefixMapping?.(prefix);
	}

	text(text: string): void {
		// A parser reports no whitespace around the root element.
		if (this.isDocument && this.open.length === 0 && isWhitespace(text)) return;
		this.content.characters?.(text);
	}

	cdata(text: string): void {
		this.text(text);
	}

	/** SAX has no such event; these two instructions are how JAXP passes it. */
	rawText(text: string): void {
		this.processingInstruction('javax.xml.transform.disable-output-escaping', '');
		this.text(text);
		this.processingInstruction('javax.xml.transform.enable-output-escaping', '');
	}

	layout(text: string): void {
		this.text(text);
	}

	comment(text: string): void {
		this.lexical.comment?.(text);
	}

	processingInstruction(target: string, data: string): void {
		this.content.processingInstruction?.(target, data);
	}

	endDocument(): void {
		this.content.endDocument?.();
	}
}

/** A receiver that drives SAX2-style handlers. */
export function createSaxBridge(
	contentHandler: SaxContentHandler,
	options: SaxBridgeOptions = {},
): Receiver {
	const policy = resolvePolicy(options, ['lexicalHandler', 'parameters']);
	const values = parametersFromHost(options.parameters, policy.rules);
	const unused = Object.keys(values).find((name) => !SAX_PARAMETERS.some((used) => used === name));
	if (unused !== undefined) {
		const accepted = SAX_PARAMETERS.join(' and ');
		throw new XPathError('SEPM0016', `The SAX bridge accepts only ${accepted}, not ${unused}.`);
	}
	// SAX events are of no XML version, and 1.1 is the one that can undeclare prefixes.
	const resolved = resolveOptions({ ...values, version: '1.1' }, policy);
	const { lexicalHandler = {} } = options;
	const emitter = new SaxEmitter(contentHandler, lexicalHandler, resolved.requireWellFormed);
	const fixup = new NamespaceFixup(emitter, resolved.undeclarePrefixes);
	return new CheckedReceiver(addDocumentCheck(fixup, resolved), resolved);
}
