/** The name of an element or attribute. DOM elements and attributes fit this type. */
export interface NodeName {
	readonly localName: string;
	readonly namespaceURI?: string | null;
	readonly prefix?: string | null;
}

export interface Attribute extends NodeName {
	readonly value: string;
}

/** An empty `prefix` is the default namespace; an empty `namespaceURI` undeclares the prefix. */
export interface NamespaceDeclaration {
	readonly prefix: string;
	readonly namespaceURI: string;
}

/** Takes one document as a series of events. An event out of order is an error. */
export interface Receiver {
	startDocument(): void;
	/** Namespaces that the names use need not be declared. */
	startElement(
		name: NodeName,
		attributes?: readonly Attribute[],
		namespaces?: readonly NamespaceDeclaration[],
	): void;
	endElement(): void;
	text(text: string): void;
	/** Text with escaping disabled. */
	rawText(text: string): void;
	comment(text: string): void;
	processingInstruction(target: string, data: string): void;
	/** Sends DOM nodes and atomic values as content. */
	append(value: unknown): void;
	endDocument(): void;
}

/** A stage of the host's own. Events that it has no method for go straight to `next`. */
export type ReceiverFilter = (next: Receiver) => Partial<Omit<Receiver, 'append'>>;
