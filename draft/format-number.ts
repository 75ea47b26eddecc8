// fn:format-number with options, and with signs that are written `marker:rendition`.

import type { StaticContext } from '../functions/context/environment.js';
import { readOptions } from '../functions/context/options.js';
import {
	createDecimalFormat,
	DEFAULT_DECIMAL_FORMAT,
	type DecimalFormat,
} from '../functions/format-number/decimal-format.js';
import { formatNumber } from '../functions/format-number/format.js';
import { findFormat } from '../functions/format-number/index.js';
import { stringOf } from '../functions/standard/strings.js';
import { define } from '../query/library/define.js';
import { descriptionOf, XPathError } from '../src/errors.js';
import { asOptionalString, atomicOf } from '../src/model/conversion.js';
import { type Item, MapItem, toValue } from '../src/model/items.js';
import { uriQualifiedName } from '../src/model/names.js';
import { DRAFT_RULES } from '../src/settings.js';

interface RenderedFormat extends DecimalFormat {
	/** What is written for a sign, by the name of its property. */
	readonly renditions?: Readonly<Record<string, string>>;
}

const MAY_BE_RENDERED = /^(?:(?:decimal|grouping|exponent)-separator|percent|per-mille)$/;

/** Stands for the minus sign, which is all rendition. No XML text has it. */
const MINUS = '\0';

export function createRenderedFormat(
	properties: readonly (readonly [string, string])[],
): RenderedFormat {
	const renditions: Record<string, string> = {};
	const markers = properties.map(([name, value]): [string, string] => {
		const [, marker, rendition] =
			name === 'minus-sign'
				? ['', MINUS, value]
				: (MAY_BE_RENDERED.test(name) && /^(.):(.*)$/su.exec(value)) || [];
		if (rendition !== undefined) renditions[name] = rendition;
		return [name, marker ?? value];
	});
	return { ...createDecimalFormat(markers), renditions };
}

const OPTIONS = {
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

function formatFor(options: Item | undefined, statics: StaticContext): RenderedFormat {
	if (!(options instanceof MapItem))
		return findFormat(options === undefined ? options : stringOf(options), statics);
	const { 'format-name': name, ...given }: Record<string, string | undefined> = readOptions(
		options,
		OPTIONS,
		DRAFT_RULES,
	);
	const { renditions = {}, ...markers }: RenderedFormat = findFormat(name, statics);
	const written = (property: string, marker: string): string =>
		renditions[property] === undefined
			? marker
			: marker === MINUS
				? renditions[property]
				: `${marker}:${renditions[property]}`;
	try {
		return createRenderedFormat(
			Object.entries(markers).map(([property, marker]) => [
				property,
				given[property] ?? written(property, marker),
			]),
		);
	} catch (cause) {
		throw new XPathError('FODF1290', descriptionOf(cause as XPathError), { cause });
	}
}

export const fnFormatNumber = define(
	'format-number($value as xs:numeric?, $picture as xs:string, $options as (xs:string | map(*))? := ()) as xs:string',
	{
		run(number = Number.NaN, picture, options, { environment }) {
			const format = formatFor(options, environment.staticContext);
			const renditions = new Map(
				Object.entries(format.renditions ?? {}).map(([name, text]) => [
					format[name as keyof DecimalFormat],
					text,
				]),
			);
			return Array.from(
				formatNumber(number, picture, format),
				(one) => renditions.get(one) ?? one,
			).join('');
		},
	},
);
