// The engine makes a Date of every kind of date for its host but of an xs:dateTimeStamp, whose own object
// it gives away. So that object is a Date too.

import { XS_NAMESPACE } from '../src/model/names.js';
import type { Registry } from './registry.js';

/** All of the engine's reads the fields, but for its arithmetic, which starts by asking for the year. */
function asDate(own: object): Date {
	const date = new Date(String(own).replace(/^-(\d{4})-/, '-00$1-'));
	const members = {
		...own,
		toString: () => String(own),
		getYear: () =>
			Object.getPrototypeOf(own).getYear.call(
				Object.setPrototypeOf(date, Object.getPrototypeOf(own)),
			),
	};
	for (const [key, value] of Object.entries(members)) Object.defineProperty(date, key, { value });
	return date;
}

export function giveTimeStampsAsDates(registry: Registry): void {
	const state = registry.shared('time stamps', { areDates: false });
	const entry = registry.builtIn({
		namespaceURI: XS_NAMESPACE,
		localName: 'dateTimeStamp',
		arity: 1,
	});
	if (state.areDates || entry === undefined) return;
	state.areDates = true;
	const cast = entry.callFunction;
	entry.callFunction = (...all) =>
		cast(...all).map(({ type, value }) => ({
			type,
			get value() {
				return value instanceof Date ? value : asDate(value as object);
			},
		}));
}
