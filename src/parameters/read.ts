// Reads one parameter, from text or from items, into a set of values.

import { quote, XPathError } from '../errors.js';
import { describeItem } from '../model/conversion.js';
import type { Item } from '../model/items.js';
import type { PrefixResolver } from '../model/names.js';
import type { SpecRules } from '../settings.js';
import { PARAMETERS, type ParameterName, type ParameterValues } from './table.js';

/** Stores what a type has read, or refuses it. `describeGiven` shows what the user wrote. */
export function setParameter(
	values: ParameterValues,
	name: ParameterName,
	value: unknown,
	describeGiven: () => string,
	errorCode = 'SEPM0016',
): void {
	if (value === undefined) {
		const { accepts } = PARAMETERS[name];
		throw new XPathError(
			errorCode,
			`The parameter ${name} accepts ${accepts}; it was given ${describeGiven()}.`,
		);
	}
	if (name in values) throw new XPathError('SEPM0019', `The parameter ${name} is given twice.`);
	(values as Record<string, unknown>)[name] = value;
}

export function setFromText(
	values: ParameterValues,
	name: ParameterName,
	text: string,
	resolvePrefix: PrefixResolver,
	errorCode?: string,
): void {
	const value = PARAMETERS[name].fromText(text, resolvePrefix);
	setParameter(values, name, value, () => quote(text), errorCode);
}

/** An empty sequence selects the default. */
export function setFromItems(
	values: ParameterValues,
	name: ParameterName,
	items: readonly Item[],
	rules: SpecRules,
): void {
	if (items.length === 0) return;
	const value = PARAMETERS[name].fromItems(items, `The parameter ${name}`, rules);
	setParameter(values, name, value, () => items.map(describeItem).join(', '));
}

export function unknownParameter(name: string, errorCode: string): XPathError {
	const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
	const all = Object.keys(PARAMETERS).sort();
	const intended = all.find((known) => letters(known) === letters(name));
	const help = intended ? `write it ${intended}` : `the parameters are ${all.join(', ')}`;
	return new XPathError(errorCode, `There is no serialization parameter ${quote(name)}; ${help}.`);
}

/** The parameters of `base`, but for those that `overrides` sets. */
export function overrideParameters(
	base: ParameterValues,
	overrides: ParameterValues,
): ParameterValues {
	const merged = { ...base };
	// These two are one setting.
	if ('indent-unit' in overrides || 'indent-spaces' in overrides) {
		delete merged['indent-unit'];
		delete merged['indent-spaces'];
	}
	return Object.assign(merged, overrides);
}
