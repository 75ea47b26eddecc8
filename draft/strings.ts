import { CODEPOINT_COLLATION } from '../functions/collation-key.js';
import type { CallContext } from '../functions/context/call-context.js';
import { oneOf, readOptions } from '../functions/context/options.js';
import { characterFor } from '../functions/standard/draft.js';
import { asCollation, findCollation } from '../functions/standard/order/collations.js';
import { castToString } from '../functions/values/cast.js';
import { parseQName, qname } from '../functions/values/names.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { concatenation } from '../query/library/strings.js';
import { LimitError, XPathError } from '../src/errors.js';
import { requireRoomForItems } from '../src/heap.js';
import { describeLimit } from '../src/limits.js';
import { fromHex } from '../src/model/binary.js';
import { collapseWhitespace, NON_XML_CHARACTER } from '../src/model/characters.js';
import { asAtomic, asString } from '../src/model/conversion.js';
import {
	type Atomic,
	type MapItem,
	numberValue,
	stringValue,
	type TypedAtomic,
	toValue,
} from '../src/model/items.js';
import { type Name, uriQualifiedName, withoutDefaultNamespace } from '../src/model/names.js';
import { push } from '../src/model/sequences.js';
import { optionsOf } from '../src/parameters/from-map.js';
import { DRAFT_RULES } from '../src/settings.js';
import { callOlder } from './older.js';

/** Node's segmenter takes time for the whole text at each step, so it gets a part at a time. */
const SEGMENTED_LENGTH = 512;
let segmenter: Intl.Segmenter | undefined;

function graphemesOf(text: string): string[] {
	segmenter ??= new Intl.Segmenter('en');
	const found: string[] = [];
	for (let [start, length] = [0, SEGMENTED_LENGTH]; start < text.length; ) {
		const end = start + length + Number(/[\uDC00-\uDFFF]/.test(text.charAt(start + length)));
		const parts = Array.from(segmenter.segment(text.slice(start, end)), ({ segment }) => segment);
		// The last may go on in the next part.
		if (end < text.length) parts.pop();
		length = parts.length === 0 ? 2 * length : SEGMENTED_LENGTH;
		for (const part of parts) {
			push(found, part);
			start += part.length;
		}
	}
	return found;
}

const PAD_OPTIONS = { padding: asString, side: oneOf(['start', 'end', 'both'], 'XPTY0004') };

function pad(
	text: string,
	length: number,
	options: MapItem | undefined,
	{ environment }: CallContext,
): string {
	const { padding = ' ', side = 'end' } = readOptions(options, PAD_OPTIONS, DRAFT_RULES);
	if (padding === '') throw new XPathError('FORG0001', 'The option padding cannot be empty.');
	const missing = Math.max(length - [...text].length, 0);
	const { resultLength } = environment.limits;
	if (missing > resultLength / 2)
		throw new LimitError(
			'XPDY0130',
			`The padded text would be longer than ${describeLimit('resultLength', resultLength)}.`,
		);
	const characters = [...padding];
	const fill = (count: number): string =>
		padding.repeat(Math.floor(count / characters.length)) +
		characters.slice(0, count % characters.length).join('');
	const before = { start: missing, end: 0, both: Math.floor(missing / 2) }[side];
	return fill(before) + text + fill(missing - before);
}

/** A bad escape, and a character that XML lacks, become U+FFFD. */
export function decodeFromUri(text: string): string {
	const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
	return text.replace(/(?:%[\dA-Fa-f]{2})+|%(?:[\0-\x7F].?|.)?/gsu, (escapes) =>
		/^%[\dA-Fa-f]{2}/.test(escapes)
			? decoder.decode(fromHex(escapes.replaceAll('%', ''))).replace(NON_XML_CHARACTER, '\uFFFD')
			: '\uFFFD',
	);
}

const UCA_NAMES: Readonly<Record<string, string>> = {
	'max-variable': 'maxVariable',
	'case-level': 'caseLevel',
	'case-first': 'caseFirst',
};

function collationUri(options: MapItem, context: CallContext): string {
	const parameters = optionsOf(options).map(({ label, items }) => {
		const value = asAtomic(items, `The option ${label}`, 'one atomic item');
		return `${UCA_NAMES[label] ?? label}=${typeof value === 'boolean' ? (value ? 'yes' : 'no') : stringValue(value)}`;
	});
	const uri = `http://www.w3.org/2013/collation/UCA${parameters.length > 0 ? '?' : ''}${parameters.join(';')}`;
	asCollation(uri, context);
	return uri;
}

function ofText(name: string, returns: string): LibraryFunction {
	return define(`${name}($value as xs:anyAtomicType? := string(.)) as xs:${returns}`, {
		run: (value = '', context) => callOlder(name, castToString(value), context),
	});
}

export const STRING_FUNCTIONS: readonly LibraryFunction[] = [
	define('char($value as (xs:string | xs:positiveInteger)) as xs:string', {
		run: (value) => characterFor(value as Atomic),
	}),
	ofText('string-length', 'integer'),
	ofText('normalize-space', 'string'),
	define('concat($values as xs:anyAtomicType* := (), ...) as xs:string', {
		compile: ({ plans, scope, site }) => concatenation(plans, scope, site),
	}),
	define(
		'substring($value as xs:string?, $start as xs:numeric, $length as xs:numeric? := ()) as xs:string',
		{
			run: (text, start, length, context) =>
				callOlder(
					'substring',
					text,
					numberValue(start),
					length === undefined ? length : numberValue(length),
					context,
				),
		},
	),
	define('characters($value as xs:string?) as xs:string*', {
		run(text = '') {
			requireRoomForItems(text.length);
			return toValue([...text]);
		},
	}),
	define('graphemes($value as xs:string?) as xs:string*', {
		run: (text = '') => toValue(graphemesOf(text)),
	}),
	define(
		'pad-string($value as xs:anyAtomicType?, $length as xs:integer, $options as map(*)? := ()) as xs:string',
		{
			run: (value = '', length, options, context) =>
				pad(castToString(value), length, options, context),
		},
	),
	define('decode-from-uri($value as xs:string?) as xs:string', {
		run: (text = '') => decodeFromUri(text),
	}),
	define('parse-QName($value as xs:string?) as xs:QName?', {
		run(given, { run, statics }) {
			if (given === undefined) return null;
			const text = collapseWhitespace(given);
			const [, uri, lexical = text] = /^Q\{([^{}]*)\}(.*)$/s.exec(text) ?? [];
			const prefixes =
				uri === undefined
					? withoutDefaultNamespace(run.prefixesOf(statics))
					: () => collapseWhitespace(uri);
			return qname(parseQName(lexical, prefixes, ['FOCA0002', 'FONS0004']));
		},
	}),
	define('expanded-QName($value as xs:QName?) as xs:string?', {
		run: (name) => name && uriQualifiedName((name as TypedAtomic).name as Name),
	}),
	define('collation($options as map(*)) as xs:string', { run: collationUri }),
	define('collation-available($collation as xs:string) as xs:boolean', {
		run: (uri, { environment }) => findCollation(uri, environment.baseUri) !== undefined,
	}),
	define('collation-key($value as xs:string, $collation as xs:string? := ()) as xs:base64Binary', {
		run(text, uri, context) {
			const { fold } = asCollation(uri, context);
			return fold
				? callOlder('collation-key', fold(text), CODEPOINT_COLLATION, context)
				: callOlder('collation-key', text, uri, context);
		},
	}),
];
