import { UTF_8 } from '../src/encodings/unicode.js';
import { XPathError } from '../src/errors.js';
import { toBase64 } from '../src/model/binary.js';
import { TypedAtomic } from '../src/model/items.js';
import { FN_NAMESPACE } from '../src/model/names.js';
import { define } from './declarations/define.js';

export const CODEPOINT_COLLATION = `${FN_NAMESPACE}/collation/codepoint`;

/** Each collation as the folding after which strings compare by code point. */
export const FOLDINGS: ReadonlyMap<string, (text: string) => string> = new Map([
	[CODEPOINT_COLLATION, (text: string) => text],
	[
		`${FN_NAMESPACE}/collation/html-ascii-case-insensitive`,
		(text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
	],
]);

export const fnCollationKey = define(
	'collation-key($value as xs:string, $collation as xs:string := ()) as xs:base64Binary',
	{
		run(text, collation, { statics }) {
			const uri = collation ?? statics.defaultCollation ?? CODEPOINT_COLLATION;
			const fold = FOLDINGS.get(uri);
			if (fold === undefined) {
				const known = [...FOLDINGS.keys()].join(' and ');
				throw new XPathError(
					'FOCH0002',
					`The collation ${uri} gives no keys; those that do are ${known}.`,
				);
			}
			if (/\p{Cs}/u.test(text)) {
				throw new XPathError('FOCH0001', 'The key has an unpaired surrogate.');
			}
			// UTF-8 octets are in the order of their code points.
			return new TypedAtomic('base64Binary', toBase64(UTF_8.encode(fold(text))));
		},
	},
);
