import { quote, XPathError } from '../../src/errors.js';
import { isOneCharacter } from '../../src/model/characters.js';

/** Functions and Operators, 4.7.1. */
export const DEFAULT_DECIMAL_FORMAT = {
	'decimal-separator': '.',
	'grouping-separator': ',',
	'exponent-separator': 'e',
	percent: '%',
	'per-mille': '‰',
	digit: '#',
	'pattern-separator': ';',
	'zero-digit': '0',
	'minus-sign': '-',
	infinity: 'Infinity',
	NaN: 'NaN',
};

export type DecimalFormat = Readonly<typeof DEFAULT_DECIMAL_FORMAT>;

/** The ten digits of a format, from zero. */
export function digitFamily(format: DecimalFormat): string[] {
	const zero = format['zero-digit'].codePointAt(0) as number;
	return Array.from({ length: 10 }, (_, digit) => String.fromCodePoint(zero + digit));
}

/** Unicode lays out each family of digits from zero to nine, and some families side by side. -1 for no digit. */
export function digitValue(character: string): number {
	const codePoint = character.codePointAt(0) as number;
	let runLength = 0;
	while (/\p{Nd}/u.test(String.fromCodePoint(codePoint - runLength))) runLength++;
	return (runLength - 1) % 10;
}

function isValidProperty(name: string, value: string): boolean {
	if (name === 'infinity' || name === 'NaN') return true;
	return isOneCharacter(value) && (name !== 'zero-digit' || digitValue(value) === 0);
}

/** Checks the properties of a declaration (XQuery 3.1, 4.10). */
export function createDecimalFormat(
	properties: readonly (readonly [string, string])[],
): DecimalFormat {
	const given: Record<string, string> = {};
	for (const [name, value] of properties) {
		if (!Object.hasOwn(DEFAULT_DECIMAL_FORMAT, name)) {
			throw new XPathError('XPST0003', `A decimal format has no property ${name}.`);
		}
		if (name in given) throw new XPathError('XQST0114', `A decimal format sets ${name} twice.`);
		if (!isValidProperty(name, value)) {
			throw new XPathError(
				'XQST0097',
				`The ${name} of a decimal format cannot be ${quote(value)}.`,
			);
		}
		given[name] = value;
	}
	const format = { ...DEFAULT_DECIMAL_FORMAT, ...given };
	const {
		infinity: _infinity,
		NaN: _nan,
		'minus-sign': _minus,
		'zero-digit': _zero,
		...signs
	} = format;
	const pictureCharacters = [...Object.values(signs), ...digitFamily(format)];
	if (new Set(pictureCharacters).size < pictureCharacters.length) {
		throw new XPathError('XQST0098', 'A decimal format gives one character two roles.');
	}
	return format;
}
