import { LimitError, XPathError } from '../src/errors.js';

/** A W3C code at the start of a line, as the engine writes it with or without more above. */
const STANDARD_CODE = /^(?:Error: )?([A-Z]{4}\d{4})(?:[:, ]+|$)(.*)$/m;
/** What the engine's fn:error writes. */
const RAISED = /^([^\s:]+)(?:: ([\s\S]*))?$/;

/** The engine throws plain errors with the code in the message. One that has a code is kept. */
function toCodedError(error: unknown): unknown {
	if (!(error instanceof Error) || 'code' in error) return error;
	const options = { cause: error };
	if (error instanceof RangeError) {
		return new LimitError(
			'XPDY0130',
			`The query reached a limit of the runtime: ${error.message}.`,
			options,
		);
	}
	const [, code, description] = RAISED.exec(error.message) ??
		STANDARD_CODE.exec(error.message) ?? ['', 'FOER0000', error.message];
	return new XPathError(code, description || 'Raised by fn:error.', options);
}

export function withCodedError<Result>(work: () => Result): Result {
	try {
		return work();
	} catch (error) {
		throw toCodedError(error);
	}
}

export function unsupported(reason: string, options?: ErrorOptions): XPathError {
	return new XPathError(
		'FOER0000',
		`This engine is not supported (${reason.split('\n')[0]}); ` +
			'fontoxpath-serialize works with fontoxpath 3.29.1 to 3.34.0.',
		options,
	);
}
