import type { Place, XPathError } from '../src/errors.js';

/** Of a long line, this many characters are shown on either side of the place. */
const CONTEXT = 60;

/** For an error in a query: its line with a mark below the place, and then the calls that led there. */
export function traceLines(
	{ place, sourceLine, calls = [] }: XPathError,
	whereIs: (place: Place) => string,
): string[] {
	if (place === undefined || sourceLine === undefined) return [];
	const text = [...sourceLine.replace(/\p{Cc}/gu, ' ')];
	const start = Math.max(place.column - 1 - CONTEXT, 0);
	return [
		`  ${text.slice(start, place.column + CONTEXT).join('')}`,
		`  ${' '.repeat(place.column - 1 - start)}^`,
		...calls.map((call) => `  in ${call.name}, called at ${whereIs(call.place)}`),
	];
}
