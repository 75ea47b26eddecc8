// The decimal-digit-pattern of Functions and Operators, 4.6.1.

import { quote, XPathError } from '../../../src/errors.js';
import { digitValue } from '../../format-number/decimal-format.js';

export interface DigitPattern {
	/** The code point of its zero. */
	readonly zero: number;
	readonly mandatory: number;
	/** The number of digit signs, optional ones included. */
	readonly length: number;
	/** By the number of digits to their right. */
	readonly separators: ReadonlyMap<number, string>;
	/** Set if the separators go on at this interval. */
	readonly interval: number | undefined;
}

export const PLAIN_DIGITS: DigitPattern = {
	zero: 0x30,
	mandatory: 1,
	length: 1,
	separators: new Map(),
	interval: undefined,
};

export function isDigitPattern(token: string): boolean {
	return /\p{Nd}/u.test(token);
}

export function parseDigitPattern(token: string, errorCode: string): DigitPattern {
	const characters = [...token].reverse();
	const digits = characters.filter(isDigitPattern);
	const zeros = new Set(
		digits.map((digit) => (digit.codePointAt(0) as number) - digitValue(digit)),
	);
	const roles = token.replace(/\p{Nd}/gu, '0').replace(/[^#\p{N}\p{L}]/gu, ',');
	if (zeros.size !== 1 || /[^#0,]|^,|,$|,,|0.*#/.test(roles)) {
		throw new XPathError(errorCode, `${quote(token)} is not a valid pattern of digits.`);
	}

	const separators = new Map<number, string>();
	let length = 0;
	for (const character of characters) {
		if (character === '#' || isDigitPattern(character)) length++;
		else separators.set(length, character);
	}
	const [size] = separators.keys();
	const isRegular =
		new Set(separators.values()).size === 1 &&
		[...separators.keys()].every((position, index) => position === size * (index + 1)) &&
		length <= size * (separators.size + 1);
	return {
		zero: [...zeros][0],
		mandatory: digits.length,
		length,
		separators,
		interval: isRegular ? size : undefined,
	};
}

/** `digits` are ASCII ones, or the letters of a higher radix. */
export function formatDigits(
	digits: string,
	{ zero, mandatory, separators, interval }: DigitPattern,
): string {
	const padded = digits.padStart(mandatory, '0');
	return Array.from(padded, (digit, index) => {
		const position = padded.length - index;
		const separator = separators.get(interval && position % interval === 0 ? interval : position);
		return (
			(index > 0 ? (separator ?? '') : '') +
			(digit > '9' ? digit : String.fromCodePoint(zero + Number(digit)))
		);
	}).join('');
}
