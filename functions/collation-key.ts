import { UTF_8 } from '../src/encodings/unicode.js';
import { XPathError } from '../src/errors.js';
import { toBase64 } from '../src/model/binary.js';
import { asString } from '../src/model/conversion.js';
import { TypedAtomic } from '../src/model/items.js';
import { FN_NAMESPACE } from '../src/model/names.js';
import type { XPathFunction } from './context/call-context.js';

export const CODEPOINT_COLLATION = `${FN_NAMESPACE}/collation/codepoint`;

/** Each collation as the folding after which strings compare by code point. */
export const FOLDINGS: ReadonlyMap<string, (text: string) => string> = new Map([
	[CODEPOINT_COLLATION, (text: string) => text],
	[
		`${FN_NAMESPACE}/collation/html-ascii-case-insensitive`,
		(text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
	],
]);

export const fnCollationKey: XPathFunction = {
	localName: 'collation-key',
	parameters: ['value', 'collation'],
	arities: [1, 2],
	returns: 'xs:base64Binary',
	isCompanion: true,
	call([key, collation], { environment }) {
		const text = asString(key, 'The key');
		const { defaultCollation = CODEPOINT_COLLATION } = environment.staticContext;
		const uri = collation === undefined ? defaultCollation : asString(collation, 'The collation');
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
		return [new TypedAtomic('base64Binary', toBase64(UTF_8.encode(fold(text))))];
	},
};
