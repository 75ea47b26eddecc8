import { formatDigits, parseDigitPattern } from '../functions/standard/numbering/digit-pattern.js';
import { ordinalSuffix } from '../functions/standard/numbering/words.js';
import {
	divideTo,
	MAX_DIGITS,
	multiply,
	type Rounding,
	roundDecimal,
	subtract,
	tooManyDigits,
} from '../functions/values/decimal.js';
import { checkedInteger, decimal, decimalOf, isNotANumber } from '../functions/values/numbers.js';
import { round } from '../functions/values/rounding.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { quote, XPathError } from '../src/errors.js';
import { type Item, stringValue } from '../src/model/items.js';
import { callOlder } from './older.js';
import { entries } from './records.js';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';

function parseInteger(given: string, radix: number): Item {
	if (radix < 2 || radix > 36)
		throw new XPathError('FORG0011', `A radix is from 2 to 36, and not ${radix}.`);
	const [, sign, digits] = /^([+-]?)(.*)$/s.exec(given.replace(/[ \t\r\n_]/g, '')) as string[];
	if (!new RegExp(`^[${DIGITS.slice(0, radix)}]+$`, 'i').test(digits))
		throw new XPathError('FORG0012', `${quote(given)} is no integer of the radix ${radix}.`);
	if (digits.length > 4 * MAX_DIGITS) throw tooManyDigits();
	const valueIn = (text: string): bigint => {
		const half = text.length >> 1;
		return text.length <= 10
			? BigInt(Number.parseInt(text, radix))
			: valueIn(text.slice(0, -half)) * BigInt(radix) ** BigInt(half) + valueIn(text.slice(-half));
	};
	return checkedInteger(sign === '-' ? -valueIn(digits) : valueIn(digits));
}

/** Undefined unless the picture is such as `16^xxxx`. */
function formatInRadix(number: bigint, picture: string): string | undefined {
	const [, radix, token, modifier] =
		/^([2-9]|[12]\d|3[0-6])\^([^;]*[xX][^;]*)(;.*)?$/s.exec(picture) ?? [];
	if (token === undefined) return undefined;
	if (/\p{Nd}|x.*X|X.*x/su.test(token))
		throw new XPathError('FODF1310', `${quote(picture)} is not a valid picture.`);
	const magnitude = number < 0n ? -number : number;
	const digits = magnitude.toString(Number(radix));
	const pattern = parseDigitPattern(token.replace(/x/gi, '0'), 'FODF1310');
	return (
		(number < 0n ? '-' : '') +
		formatDigits(token.includes('X') ? digits.toUpperCase() : digits, pattern) +
		(modifier?.startsWith(';o') ? ordinalSuffix(magnitude) : '')
	);
}

const ROUNDINGS = `enum("floor", "ceiling", "toward-zero", "away-from-zero", "half-to-floor", "half-to-ceiling", "half-toward-zero", "half-away-from-zero", "half-to-even")`;

export const NUMBER_FUNCTIONS: readonly LibraryFunction[] = [
	define(
		`round($value as xs:numeric?, $precision as xs:integer := 0, $mode as ${ROUNDINGS}? := ()) as xs:numeric?`,
		{
			run: (number, places, mode = 'half-to-ceiling') =>
				number === undefined
					? null
					: round(number, places, stringValue(mode).replaceAll('-', ' ') as Rounding),
		},
	),
	define('is-NaN($value as xs:anyAtomicType) as xs:boolean', { run: isNotANumber }),
	define(
		'divide-decimals($value as xs:decimal, $divisor as xs:decimal, $precision as xs:integer := 0) as fn:division-record',
		{
			run(left, right, places) {
				const [dividend, divisor] = [decimalOf(left), decimalOf(right)];
				if (divisor.units === 0n) throw new XPathError('FOAR0001', 'The divisor is zero.');
				const exact = divideTo(
					Math.min(Math.max(places, 0), MAX_DIGITS / 2),
					dividend,
					divisor,
					'toward zero',
				);
				const quotient = roundDecimal(exact, places, 'toward zero');
				return entries({
					quotient: decimal(quotient),
					remainder: decimal(subtract(dividend, multiply(quotient, divisor))),
				});
			},
		},
	),
	define('parse-integer($value as xs:string?, $radix as xs:integer := 10) as xs:integer?', {
		run: (text, radix) => (text === undefined ? null : parseInteger(text, radix)),
	}),
	define(
		'format-integer($value as xs:integer?, $picture as xs:string, $language as xs:string? := ()) as xs:string',
		{
			keepsAtomics: true,
			run: (number, picture, language, context) =>
				(number === undefined
					? undefined
					: formatInRadix(BigInt(stringValue(number)), stringValue(picture))) ??
				callOlder('format-integer', number, picture, language, context),
		},
	),
	define('math:e() as xs:double', { run: () => Math.E }),
	...(['sinh', 'cosh', 'tanh'] as const).map((name) =>
		define(`math:${name}($value as xs:double?) as xs:double?`, {
			run: (value) => (value === undefined ? null : Math[name](value)),
		}),
	),
];
