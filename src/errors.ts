/** Shared by all copies and builds of the package. */
const BRAND = Symbol.for('fontoxpath-serialize.XPathError');

/** Lines and columns count from 1. */
export interface Place {
	readonly line: number;
	readonly column: number;
	/** Of an imported module. */
	readonly uri: string | undefined;
}

/** The class of every error that this package raises. */
export class XPathError extends Error {
	override readonly name = 'XPathError';

	/** The local name of the W3C error code, such as `SERE0020`. It also starts the message. */
	readonly code: string;

	/** Where in a whole query it comes from, or else where a text that is read is at fault. */
	declare place?: Place;
	/** Of an error in a query: the text of that line, and the calls that led there, innermost first. */
	declare sourceLine?: string;
	declare calls?: { readonly name: string; readonly place: Place }[];
	/** What `/documents` was reading: the input's name, and the line of the record. */
	declare input?: { readonly name: string; readonly line?: number };
	/** Its cause, where the code does not tell that. Under `query`, the message starts with the place. */
	declare reason?: 'query' | 'too large' | 'no context item' | 'attribute' | 'not writable';

	/** These three are the arguments of fn:error, if that has raised it. */
	declare readonly qname?: {
		readonly prefix: string;
		readonly localName: string;
		readonly namespaceURI: string;
	};
	declare readonly description?: string;
	/** Its items as JavaScript's values. */
	declare readonly value?: readonly unknown[];

	constructor(code: string, description: string, options?: { cause?: unknown }) {
		super(`${code}: ${description}`, options);
		this.code = code;
	}
}

Object.defineProperty(XPathError.prototype, BRAND, { value: true });
Object.defineProperty(XPathError, Symbol.hasInstance, {
	value(this: unknown, value: unknown): boolean {
		if (this === XPathError) return BRAND in Object(value);
		return Function.prototype[Symbol.hasInstance].call(this, value);
	},
});

/** A limit has been reached. A query cannot catch this. */
export class LimitError extends XPathError {}

export function because(reason: XPathError['reason'], error: XPathError): XPathError {
	return Object.assign(error, { reason });
}

/** The message without its code. */
export function descriptionOf({ code, message }: XPathError): string {
	return message.slice(`${code}: `.length);
}

const QUOTED_LENGTH = 60;

/** Users' text as a message shows it: short, and on one line. */
export function quote(text: string): string {
	return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}

export function hex(value: number, width = 0): string {
	return value.toString(16).toUpperCase().padStart(width, '0');
}

export function codePointName(codePoint: number): string {
	return `U+${hex(codePoint, 4)}`;
}

/** Where `offset` lies in `text`, in characters counted from 1. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
	let line = 1;
	let column = 1;
	for (let index = 0; index < offset; index++) {
		const unit = text.charCodeAt(index);
		if (unit === 0x0a || (unit === 0x0d && text.charCodeAt(index + 1) !== 0x0a)) {
			line++;
			column = 1;
		} else if (unit < 0xdc00 || unit > 0xdfff) {
			column++;
		}
	}
	return { line, column };
}

export function describeLine({ line, column }: Omit<Place, 'uri'>): string {
	return `line ${line}, column ${column}`;
}

export function describePosition(text: string, offset: number): string {
	return describeLine(positionIn(text, offset));
}

export function messageOf(error: unknown): string {
	return error instanceof Error ? error.message : String(error);
}
