import { quote, XPathError } from '../src/errors.js';
import { parseJson } from '../src/json/parser.js';
import { ValueBuilder } from '../src/json/value-builder.js';
import { asBoolean, wrongType } from '../src/model/conversion.js';
import { exactNumber, type Item } from '../src/model/items.js';
import { asFunction } from '../src/model/lookup.js';
import { plainNotation, toDigits } from '../src/model/numbers.js';
import type { Environment } from './context/environment.js';
import { type OptionValues, oneOf, readOptions } from './context/options.js';
import { define } from './declarations/define.js';
import { SYNTAX_OPTIONS, syntaxOptions } from './json-syntax.js';

type NumberParser = (text: string) => Item | null;

/** Keeps a few characters such as 1e999999999 from becoming a gigabyte of zeros. */
const MAX_ADDED_ZEROS = 1000;

function asOptionalItem(items: readonly Item[], what: string): Item | null {
	if (items.length > 1) throw wrongType(what, 'at most one item', items);
	return items[0] ?? null;
}

function asNumberParser(items: readonly Item[], what: string): NumberParser {
	const call = asFunction(items, what);
	const result = `${what}'s result`;
	return (text) => asOptionalItem(call(text), result);
}

/** Most numbers are written just as XPath writes them. */
const CANONICAL_DECIMAL = /^(?!-0$)-?\d+(?:\.\d*[1-9])?$/;

function parseDecimal(text: string): Item {
	if (CANONICAL_DECIMAL.test(text)) return exactNumber(text);
	const number = toDigits(text);
	if (Math.abs(number.point) > text.length + MAX_ADDED_ZEROS) {
		throw new XPathError(
			number.point > 0 ? 'FOCA0001' : 'FOCA0006',
			`As a decimal, ${quote(text)} would need more than ${MAX_ADDED_ZEROS} zeros; ` +
				"use 'number-format': 'adaptive'.",
		);
	}
	return exactNumber(plainNotation(number));
}

export const NUMBER_FORMATS = {
	double: Number,
	decimal: parseDecimal,
	adaptive: (text: string): Item => (/[eE]/.test(text) ? Number(text) : parseDecimal(text)),
};

export const PARSE_JSON_OPTIONS = {
	...SYNTAX_OPTIONS,
	'any-character': asBoolean,
	duplicates: oneOf(['reject', 'use-first', 'use-last']),
	multiple: asBoolean,
	null: asOptionalItem,
	'number-format': oneOf(['double', 'decimal', 'adaptive'], 'XPTY0004'),
	'number-parser': asNumberParser,
};

/** `source` is what errors call the text. */
export function jsonToItems(
	text: string,
	options: OptionValues<typeof PARSE_JSON_OPTIONS>,
	environment: Environment,
	source: string,
): Item | null {
	const { 'number-format': format, 'number-parser': parser } = options;
	if (format !== undefined && parser !== undefined) {
		throw new XPathError('FOJS0005', 'Give either number-format or number-parser, not both.');
	}
	const builder = new ValueBuilder({
		requireRoom: environment.requireRoom,
		keepsLastDuplicate: options.duplicates === 'use-last',
		parseNumber: parser ?? NUMBER_FORMATS[format ?? 'double'],
		nullValue: options.null ?? null,
	});
	const cureForMore = "for JSON Lines or concatenated JSON, set 'multiple': true()";
	if (options.multiple) builder.startArray();
	parseJson(text, syntaxOptions(options, environment, source, cureForMore), builder);
	if (options.multiple) builder.endArray();
	return builder.take();
}

export const fnParseJson = define(
	'parse-json($value as xs:string?, $options as map(*) := map {}) as item()?',
	{
		overridesHost: true,
		callsOptions: true,
		run(text, optionsMap, { environment }) {
			const options = readOptions(optionsMap, PARSE_JSON_OPTIONS, environment.rules);
			return text === undefined ? null : jsonToItems(text, options, environment, 'the JSON text');
		},
	},
);
