import { XPathError } from '../src/errors.js';

/** A W3C code at the start of a line, as the engine writes it with or without source above. */
const STANDARD_CODE = /^(?:Error: )?([A-Z]{4}\d{4})[:, ]*(.*)$/m;
/** What fn:error makes of a user's own code. */
const USER_CODE = /^([^\s:]+)(?:: ([\s\S]*))?$/;
const MAX_DESCRIPTION_LENGTH = 200;

interface PositionedError extends Error {
	readonly position?: { readonly start: Readonly<Record<string, number>> };
}

function describePlace({ position }: PositionedError): string {
	if (position === undefined) return '';
	// The name of the column property is minified.
	const { line, offset: _offset, ...others } = position.start;
	return `At line ${line}, column ${Object.values(others)[0]}: `;
}

/** The engine throws plain errors with the code in the message. One that has a code is kept. */
export function toCodedError(error: unknown): unknown {
	if (!(error instanceof Error) || 'code' in error) return error;
	const options = { cause: error };
	if (error instanceof RangeError) {
		return new XPathError('XPDY0130', `fontoxpath reached a limit: ${error.message}.`, options);
	}
	const [, code, description = ''] = STANDARD_CODE.exec(error.message) ??
		USER_CODE.exec(error.message) ?? ['', 'FOER0000', error.message];
	// A syntax error goes on to list every token that could have come.
	const isLong = code === 'XPST0003' && description.length > MAX_DESCRIPTION_LENGTH;
	const short = isLong ? `${description.slice(0, MAX_DESCRIPTION_LENGTH)}…` : description;
	return new XPathError(code, describePlace(error) + (short || 'Raised by fn:error.'), options);
}

/** The engine is lazy, so its errors may come at any point of reading a result. */
export function* withCodedErrors<T>(values: Iterable<T>): Generator<T> {
	try {
		yield* values;
	} catch (error) {
		throw toCodedError(error);
	}
}
