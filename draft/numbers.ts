import type { CallContext } from '../functions/context/call-context.js';
import { readOptions } from '../functions/context/options.js';
import {
	createDecimalFormat,
	DEFAULT_DECIMAL_FORMAT,
	type DecimalFormat,
} from '../functions/format-number/decimal-format.js';
import { formatNumber } from '../functions/format-number/format.js';
import { findFormat } from '../functions/format-number/index.js';
import { formatDigits, parseDigitPattern } from '../functions/standard/numbering/digit-pattern.js';
import { stringOf } from '../functions/standard/strings.js';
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
import { descriptionOf, quote, XPathError } from '../src/errors.js';
import { asOptionalString, atomicOf } from '../src/model/conversion.js';
import { type Atomic, type Item, MapItem, stringValue, toValue } from '../src/model/items.js';
import { uriQualifiedName } from '../src/model/names.js';
import { DRAFT_RULES } from '../src/settings.js';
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
	const [, radix, token] = /^([2-9]|[12]\d|3[0-6])\^([^;]*[xX][^;]*)(?:;.*)?$/s.exec(picture) ?? [];
	if (token === undefined) return undefined;
	if (/\p{Nd}|x.*X|X.*x/su.test(token))
		throw new XPathError('FODF1310', `${quote(picture)} is not a valid picture.`);
	const digits = (number < 0n ? -number : number).toString(Number(radix));
	const pattern = parseDigitPattern(token.replace(/x/gi, '0'), 'FODF1310');
	return (
		(number < 0n ? '-' : '') +
		formatDigits(token.includes('X') ? digits.toUpperCase() : digits, pattern)
	);
}

const FORMAT_OPTIONS = {
	...Object.fromEntries(
		Object.keys(DEFAULT_DECIMAL_FORMAT).map((name) => [name, asOptionalString]),
	),
	'format-name': (items: readonly Item[], what: string): string | undefined => {
		const name = atomicOf(toValue(items), what);
		return typeof name === 'object' && name.name
			? uriQualifiedName(name.name)
			: asOptionalString(items, what);
	},
};

/** A sign may be given as `marker:rendition`. The minus sign is all rendition. */
function formatWithOptions(
	number: Atomic,
	picture: string,
	options: MapItem,
	{ environment }: CallContext,
): string {
	const { 'format-name': name, ...given }: Record<string, string | undefined> = readOptions(
		options,
		FORMAT_OPTIONS,
		DRAFT_RULES,
	);
	const properties: Record<string, string> = { ...findFormat(name, environment.staticContext) };
	const renditions = new Map<string, string>();
	for (const [property, value = properties[property]] of Object.entries(given)) {
		const mayRender = /^(?:(?:decimal|grouping|exponent)-separator|percent|per-mille)$/.test(
			property,
		);
		const [, marker = value, rendition] = (mayRender && /^(.):(.*)$/su.exec(value)) || [];
		properties[property] = marker;
		if (rendition !== undefined) renditions.set(marker, rendition);
	}
	let format: DecimalFormat;
	try {
		format = createDecimalFormat(Object.entries({ ...properties, 'minus-sign': '-' }));
	} catch (cause) {
		throw new XPathError('FODF1290', descriptionOf(cause as XPathError), { cause });
	}
	// No XML text has this character.
	const text = formatNumber(number, picture, { ...format, 'minus-sign': '\0' });
	return Array.from(text, (one) =>
		one === '\0' ? properties['minus-sign'] : (renditions.get(one) ?? one),
	).join('');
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
	define(
		'format-number($value as xs:numeric?, $picture as xs:string, $options as (xs:string | map(*))? := ()) as xs:string',
		{
			run: (number = Number.NaN, picture, options, context) =>
				options instanceof MapItem
					? formatWithOptions(number, picture, options, context)
					: callOlder(
							'format-number',
							number,
							picture,
							options === undefined ? options : stringOf(options),
							context,
						),
		},
	),
	define('math:e() as xs:double', { run: () => Math.E }),
	...(['sinh', 'cosh', 'tanh'] as const).map((name) =>
		define(`math:${name}($value as xs:double?) as xs:double?`, {
			run: (value) => (value === undefined ? null : Math[name](value)),
		}),
	),
];
