import { findCharset } from '../src/encodings/find-charset.js';
import { codePointName, describePosition, XPathError } from '../src/errors.js';
import { decodeResource } from '../src/input/decode.js';
import { NON_XML_CHARACTER } from '../src/model/characters.js';
import { asOptionalString, asString } from '../src/model/conversion.js';
import type { Arguments, CallContext, XPathFunction } from './context/call-context.js';
import { fetchStable } from './context/resources.js';

function readText([uri, encodingName]: Arguments, context: CallContext): string | undefined {
	const href = asOptionalString(uri, 'The URI');
	const requested = encodingName && asString(encodingName, 'The encoding');
	if (href === undefined) return undefined;
	const { content, encoding = requested, uri: absoluteUri } = fetchStable(href, context);
	// A name that is no encoding is an error even where the source has stated its own.
	if (requested !== undefined) findCharset(requested, 'FOUT1190');

	const text = decodeResource({ content, encoding }, 'text', absoluteUri);
	const offset = text.search(NON_XML_CHARACTER);
	if (offset < 0) return text;
	const unit = text.charCodeAt(offset);
	const cure = unit === 0 ? "; if it is UTF-16, give 'utf-16' as the second argument" : '';
	throw new XPathError(
		'FOUT1190',
		`${absoluteUri} has ${codePointName(unit)} at ${describePosition(text, offset)}, ` +
			`which is not an XML character${cure}.`,
	);
}

export const fnUnparsedText: XPathFunction = {
	localName: 'unparsed-text',
	parameters: ['source', 'options'],
	arities: [1, 2],
	returns: 'xs:string?',
	isCompanion: true,
	call(args, context) {
		const text = readText(args, context);
		return text === undefined ? [] : [text];
	},
};

export const fnUnparsedTextLines: XPathFunction = {
	localName: 'unparsed-text-lines',
	parameters: ['source', 'options'],
	arities: [1, 2],
	returns: 'xs:string*',
	isCompanion: true,
	call(args, context) {
		const lines = (readText(args, context) ?? '').split(/\r\n?|\n/);
		if (lines.at(-1) === '') lines.pop();
		return lines;
	},
};

export const fnUnparsedTextAvailable: XPathFunction = {
	localName: 'unparsed-text-available',
	parameters: ['source', 'options'],
	arities: [1, 2],
	returns: 'xs:boolean',
	isCompanion: true,
	call(args, context) {
		try {
			return [readText(args, context) !== undefined];
		} catch (error) {
			if (error instanceof XPathError && error.code.startsWith('FOUT')) return [false];
			throw error;
		}
	},
};
