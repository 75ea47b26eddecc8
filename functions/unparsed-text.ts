import { findCharset } from '../src/encodings/find-charset.js';
import { codePointName, describePosition, XPathError } from '../src/errors.js';
import { decodeResource } from '../src/input/decode.js';
import { NON_XML_CHARACTER } from '../src/model/characters.js';
import { toValue } from '../src/model/items.js';
import type { CallContext } from './context/call-context.js';
import { fetchStable } from './context/resources.js';
import { type Declaration, define } from './declarations/define.js';

function readText(
	href: string | undefined,
	requested: string | undefined,
	context: CallContext,
): string | undefined {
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

const PARAMETERS = '$source as xs:string?, $options as xs:string := ()';

export const UNPARSED_TEXT_FUNCTIONS: readonly Declaration[] = [
	define(`unparsed-text(${PARAMETERS}) as xs:string?`, { readsResources: true, run: readText }),
	define(`unparsed-text-lines(${PARAMETERS}) as xs:string*`, {
		readsResources: true,
		run(href, encoding, context) {
			const lines = (readText(href, encoding, context) ?? '').split(/\r\n?|\n/);
			if (lines.at(-1) === '') lines.pop();
			return toValue(lines);
		},
	}),
	define(`unparsed-text-available(${PARAMETERS}) as xs:boolean`, {
		readsResources: true,
		run(href, encoding, context) {
			try {
				return readText(href, encoding, context) !== undefined;
			} catch (error) {
				if (error instanceof XPathError && error.code.startsWith('FOUT')) return false;
				throw error;
			}
		},
	}),
];
