/** A finite number in base ten: 0.`digits` × 10^`point`. Zero has no digits. */
export interface Digits {
	readonly negative: boolean;
	/** Without leading or trailing zeros. */
	readonly digits: string;
	readonly point: number;
}

/** A double holds any number of this many digits. */
export const EXACT_DIGITS = 15;

const NUMERAL = /^([+-]?)(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?$/;

/** `numeral` is a finite number as JSON, JavaScript or XML Schema writes one. */
export function toDigits(numeral: string): Digits {
	const [, sign, whole, fraction, exponent = '0'] = NUMERAL.exec(numeral) as RegExpExecArray;
	const all = whole + fraction;
	const first = all.search(/[1-9]/);
	if (first < 0) return { negative: sign === '-', digits: '', point: 1 };
	let end = all.length;
	while (all[end - 1] === '0') end--;
	return {
		negative: sign === '-',
		digits: all.slice(first, end),
		point: whole.length - first + Number(exponent),
	};
}

/** The canonical form of an xs:decimal: every digit, and no exponent. */
export function plainNotation({ negative, digits, point }: Digits): string {
	if (digits === '') return '0';
	const sign = negative ? '-' : '';
	if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
	if (point >= digits.length) return sign + digits.padEnd(point, '0');
	return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** One digit before the point and at least one after it, as in `2.5E7`. */
export function scientificNotation(value: number, exponentSign: 'E' | 'e'): string {
	if (!Number.isFinite(value)) return nonFiniteToString(value);
	if (Object.is(value, -0)) return `-0.0${exponentSign}0`;
	const numeral = value.toExponential();
	const split = numeral.indexOf('e');
	const mantissa = numeral.slice(0, split);
	const exponent = numeral.slice(numeral[split + 1] === '+' ? split + 2 : split + 1);
	return `${mantissa}${mantissa.includes('.') ? '' : '.0'}${exponentSign}${exponent}`;
}

function nonFiniteToString(value: number): string {
	if (Number.isNaN(value)) return 'NaN';
	return value > 0 ? 'INF' : '-INF';
}

/** The cast from xs:double to xs:string (Functions and Operators, 19.1.2.2). */
export function doubleToString(value: number): string {
	if (value === 0) return Object.is(value, -0) ? '-0' : '0';
	const magnitude = Math.abs(value);
	return magnitude >= 1e-6 && magnitude < 1e6 ? String(value) : scientificNotation(value, 'E');
}

/**
 * The same cast for the digits of a positive whole number that a double holds exactly; undefined
 * for any other text. Identifiers make these common, and they need no conversion to binary.
 */
export function wholeDoubleToString(text: string): string | undefined {
	if (text.length === 0 || text.length > EXACT_DIGITS || text.charCodeAt(0) === 0x30) {
		return undefined;
	}
	let end = 0;
	for (let index = 0; index < text.length; index++) {
		const digit = text.charCodeAt(index) - 0x30;
		if (digit < 0 || digit > 9) return undefined;
		if (digit > 0) end = index + 1;
	}
	return text.length <= 6 ? text : `${text[0]}.${text.slice(1, end) || '0'}E${text.length - 1}`;
}

/** The cast to xs:string of a decimal that is held in a double. */
export function decimalToString(value: number): string {
	const numeral = String(value);
	return numeral.includes('e') ? plainNotation(toDigits(numeral)) : numeral;
}

/** The double with the fewest digits that names the same xs:float as `value`. */
export function shortestFloat(value: number): number {
	const float = Math.fround(value);
	if (float === 0 || !Number.isFinite(float)) return float;
	for (let precision = 1; ; precision++) {
		const candidate = Number(float.toPrecision(precision));
		if (Math.fround(candidate) === float) return candidate;
	}
}

/** Reads what the functions above write. */
export function parseDouble(text: string): number {
	return Number(text.endsWith('INF') ? text.replace('INF', 'Infinity') : text);
}

export function isDoubleLiteral(text: string): boolean {
	return /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/.test(text);
}

export function isDecimalLiteral(text: string): boolean {
	return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text);
}
