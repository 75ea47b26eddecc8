/** The events between a source of JSON (text, XML, maps and arrays) and what is made of it. */
export interface JsonHandler {
	startObject(): void;
	/** `isEscaped` says that backslashes in the text start JSON escapes. */
	key(text: string, isEscaped: boolean): void;
	endObject(): void;
	startArray(): void;
	endArray(): void;
	string(text: string, isEscaped: boolean): void;
	number(text: string): void;
	boolean(value: boolean): void;
	null(): void;
}
