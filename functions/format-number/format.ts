// Formatting a number by a picture (Functions and Operators, 4.7.5), on its decimal digits.

import { type Atomic, numberValue, stringValue, typeOf } from '../../src/model/items.js';
import { type Digits, shortestFloat, toDigits } from '../../src/model/numbers.js';
import { type DecimalFormat, digitFamily } from './decimal-format.js';
import { analyzePicture, type SubPicture } from './picture.js';

/** Multiplies by a power of ten in the number's own type. Undefined if the result is infinite. */
function adjustedDigits(number: Atomic, shift: number): Digits | undefined {
	const type = typeOf(number);
	if (type === 'integer' || type === 'decimal') {
		const exact = toDigits(stringValue(number));
		return { ...exact, point: exact.point + shift };
	}
	const value = numberValue(number);
	const product = type === 'float' ? shortestFloat(value * 10 ** shift) : value * 10 ** shift;
	return Number.isFinite(product) ? toDigits(String(product)) : undefined;
}

/** Rounds half to even. Gives the digits of the result times ten to the `places`. */
function roundToPlaces(digits: string, point: number, places: number): string {
	const kept = point + places;
	if (digits === '' || kept < 0) return '';
	if (kept >= digits.length) return digits.padEnd(kept, '0');
	const truncated = BigInt(digits.slice(0, kept));
	const rest = digits.slice(kept);
	const roundsUp = rest > '5' || (rest === '5' && truncated % 2n === 1n);
	return String(roundsUp ? truncated + 1n : truncated);
}

function formatDigits(
	{ digits, point }: Digits,
	picture: SubPicture,
	format: DecimalFormat,
): string {
	const { maxFractionSize, minExponentSize } = picture;
	const exponent = minExponentSize === 0 || digits === '' ? 0 : point - picture.scalingFactor;
	const rounded = roundToPlaces(digits, point - exponent, maxFractionSize).padStart(
		maxFractionSize,
		'0',
	);
	const split = rounded.length - maxFractionSize;
	const integer = rounded.slice(0, split).replace(/^0+/, '').padStart(picture.minIntegerSize, '0');
	const fraction = rounded.slice(split).replace(/0+$/, '').padEnd(picture.minFractionSize, '0');

	const family = digitFamily(format);
	const spell = (text: string, isGroupedAt: (index: number) => boolean): string =>
		Array.from(text, (digit, index) => {
			const separator = index > 0 && isGroupedAt(index) ? format['grouping-separator'] : '';
			return separator + family[Number(digit)];
		}).join('');

	let result = spell(integer, (index) => picture.groupsInteger(integer.length - index));
	if (fraction !== '') {
		result += format['decimal-separator'];
		result += spell(fraction, (index) => picture.fractionGroups.includes(index));
	}
	if (minExponentSize > 0) {
		result += format['exponent-separator'] + (exponent < 0 ? format['minus-sign'] : '');
		result += spell(String(Math.abs(exponent)).padStart(minExponentSize, '0'), () => false);
	}
	return result;
}

export function formatNumber(number: Atomic, pictureText: string, format: DecimalFormat): string {
	const { positive, negative } = analyzePicture(pictureText, format);
	const text = stringValue(number);
	if (text === 'NaN') return format.NaN;
	const picture = text.startsWith('-') ? negative : positive;
	const digits = adjustedDigits(number, picture.shift);
	const body = digits === undefined ? format.infinity : formatDigits(digits, picture, format);
	return picture.prefix + body + picture.suffix;
}
