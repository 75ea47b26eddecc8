import { quote, XPathError } from '../../src/errors.js';
import { asString } from '../../src/model/conversion.js';
import type { Item, MapItem } from '../../src/model/items.js';
import { optionsOf } from '../../src/parameters/from-map.js';
import type { SpecRules } from '../../src/settings.js';

/** Converts the value of an option; `what` names the option in errors. */
export type OptionType<T> = (items: readonly Item[], what: string, rules: SpecRules) => T;

export type OptionValues<Types> = {
	[Name in keyof Types]?: Types[Name] extends OptionType<infer T> ? T : never;
};

export function oneOf<const Word extends string>(
	words: readonly Word[],
	errorCode = 'FOJS0005',
): OptionType<Word> {
	return (items, what) => {
		const given = asString(items, what);
		const word = words.find((known) => known === given);
		if (word !== undefined) return word;
		throw new XPathError(
			errorCode,
			`${what} accepts ${words.join(', ')}; it was given ${quote(given)}.`,
		);
	};
}

export function optional<T>(type: OptionType<T>): OptionType<T | undefined> {
	return (items, what, rules) => (items.length === 0 ? undefined : type(items, what, rules));
}

/** Reads a function's options map (Functions and Operators, 1.5). */
export function readOptions<Types extends Record<string, OptionType<unknown>>>(
	options: MapItem | undefined,
	types: Types,
	rules: SpecRules,
): OptionValues<Types> {
	if (!options?.size) return {};
	const values: Record<string, unknown> = {};
	for (const { label, extensionName, items } of optionsOf(options)) {
		if (Object.hasOwn(types, label)) {
			values[label] = types[label](items, `The option ${label}`, rules);
		} else if (rules.rejectsUnknownOptions && extensionName === undefined) {
			const known = Object.keys(types).join(', ');
			throw new XPathError(
				'XPTY0004',
				`There is no option ${quote(label)}; the options are ${known}.`,
			);
		}
	}
	return values as OptionValues<Types>;
}
