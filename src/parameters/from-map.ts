import {
	type Item,
	isStringLike,
	itemsOf,
	type MapItem,
	memberAt,
	stringValue,
} from '../model/items.js';
import { type Name, uriQualifiedName } from '../model/names.js';
import type { SpecRules } from '../settings.js';
import { setFromItems, unknownParameter } from './read.js';
import { findParameter, type ParameterValues } from './table.js';
import { duplicateKey } from './types.js';

export interface Option {
	/** A string key as it is; any other in a form that is no option's name. */
	readonly label: string;
	/** Set for a QName in a namespace, which is some vendor's extension and never a mistake. */
	readonly extensionName: Name | undefined;
	readonly items: readonly Item[];
}

/** The entries of an options map (Functions and Operators, 1.5). */
export function optionsOf(map: MapItem): Option[] {
	const labels = new Set<string>();
	return map.keys.map((key, index) => {
		const name = typeof key === 'object' ? key.name : undefined;
		let label = name ? uriQualifiedName(name) : stringValue(key);
		if (!name && !isStringLike(key)) label = `(${label})`;
		if (labels.has(label)) throw duplicateKey(label);
		labels.add(label);
		const extensionName = name?.namespaceURI ? name : undefined;
		return { label, extensionName, items: itemsOf(memberAt(map, index)) };
	});
}

/** The map form of fn:serialize's second argument. */
export function parametersFromMap(map: MapItem, rules: SpecRules): ParameterValues {
	const values: ParameterValues = {};
	for (const { label, extensionName, items } of optionsOf(map)) {
		const name = extensionName
			? findParameter(extensionName.namespaceURI, extensionName.localName)
			: findParameter('', label);
		if (name !== undefined) setFromItems(values, name, items, rules);
		else if (rules.rejectsUnknownOptions && !extensionName) {
			throw unknownParameter(label, 'XPTY0004');
		}
	}
	return values;
}

/** The map form fixes html-version at 5; a `version` that can only mean HTML still counts. */
export function withMapDefaults(values: ParameterValues): ParameterValues {
	const namesHtmlVersion = values.method === 'html' && !(values.version ?? '1.').startsWith('1.');
	return namesHtmlVersion ? values : { 'html-version': 5, ...values };
}
