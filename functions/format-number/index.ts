import { quote, XPathError } from '../../src/errors.js';
import { parseEQName, uriQualifiedName, withoutDefaultNamespace } from '../../src/model/names.js';
import type { StaticContext } from '../context/environment.js';
import { define } from '../declarations/define.js';
import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from './decimal-format.js';
import { formatNumber } from './format.js';

export function findFormat(nameText: string | undefined, context: StaticContext): DecimalFormat {
	if (nameText === undefined) return context.decimalFormats.get('') ?? DEFAULT_DECIMAL_FORMAT;
	const name = parseEQName(nameText.trim(), withoutDefaultNamespace(context.resolvePrefix));
	const format = name && context.decimalFormats.get(uriQualifiedName(name));
	if (format !== undefined) return format;
	throw new XPathError(
		'FODF1280',
		`There is no decimal format ${quote(nameText)}; a query run by serializeQuery can declare one.`,
	);
}

export const fnFormatNumber = define(
	'format-number($value as xs:numeric?, $picture as xs:string, $options as xs:string? := ()) as xs:string',
	{
		run: (number = Number.NaN, picture, name, { environment }) =>
			formatNumber(number, picture, findFormat(name, environment.staticContext)),
	},
);
