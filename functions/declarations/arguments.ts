// What a function gets for each of its parameters.

import { type Item, integer, MapItem, untyped } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { type Conversions, type Convert, converterTo } from './conversion.js';
import type { Declaration } from './define.js';

export interface ArgumentRule {
	readonly convert: Convert;
	/** Under the 4.0 draft, an empty argument stands for the default. */
	readonly mayBeAbsent: boolean;
	/** What a call that leaves the argument out gives, unless that is `ofFocus`. */
	readonly omitted: unknown;
	readonly ofFocus: ((item: Item) => unknown) | undefined;
}

/** The defaults that are no literals. As in fontoxpath, the implicit timezone is UTC. */
const DEFAULTS: Readonly<Record<string, Sequence>> = {
	'map {}': new MapItem([], [], true),
	'implicit-timezone()': untyped('PT0S'),
};

function constantOf(text: string): Sequence {
	const value = DEFAULTS[text] ?? JSON.parse(text);
	return typeof value === 'number' ? integer(value) : value;
}

export function argumentRules(
	{ name, signature, body }: Declaration,
	conversions: Conversions,
): ArgumentRule[] {
	return signature.parameters.map(({ name: own, type, defaultValue = '' }) => {
		const what = `The argument $${own} of ${name}`;
		const convert = (conversions.to ?? converterTo)(
			body.isUnsupported ? 'item()*' : type,
			what,
			conversions,
			body.keepsAtomics,
		);
		const ofFocus = {
			'.': convert,
			'string(.)': (item: Item) => convert(conversions.stringOf?.(item) ?? item),
		}[defaultValue];
		const hasConstant = !ofFocus && defaultValue !== '' && defaultValue !== '()';
		return {
			convert,
			mayBeAbsent:
				!ofFocus && defaultValue !== '' && (/^function/.test(type) || !/[?*]$/.test(type)),
			omitted: hasConstant ? convert(constantOf(defaultValue)) : undefined,
			ofFocus,
		};
	});
}
