// The picture strings of Functions and Operators, 9.8.4.1.

import { quote, XPathError } from '../../../src/errors.js';

export interface Marker {
	readonly component: string;
	/** The first presentation modifier; empty for the default. */
	readonly token: string;
	/** The second: `a`, `t`, `c`, `o`, or empty. */
	readonly modifier: string;
	/** Set if there is a width modifier. */
	readonly minWidth: number | undefined;
	readonly maxWidth: number | undefined;
}

const MAX_WIDTH = 1000;

function invalid(text: string): XPathError {
	return new XPathError(
		'FOFD1340',
		`${quote(text)} is not valid in the picture of a date or time.`,
	);
}

function parseMarker(marker: string): Marker {
	const text = marker.slice(1, -1).replace(/[ \t\n\r]/g, '');
	const comma = text.lastIndexOf(',');
	const presentation = /^([YMDdFWwHhPmsfZzCE])(?:(.+?)([atco])?)?$/s.exec(
		comma < 0 ? text : text.slice(0, comma),
	);
	const width = comma < 0 ? [] : /^(\*|\d+)(?:-(\*|\d+))?$/.exec(text.slice(comma + 1));
	if (presentation === null || width === null) throw invalid(marker);

	const [, component, token = '', modifier = ''] = presentation;
	const [, min, max = '*'] = width;
	const minWidth = min === undefined ? undefined : Number(min.replace('*', '1'));
	const maxWidth = max === '*' ? undefined : Number(max);
	if (
		minWidth !== undefined &&
		(minWidth < 1 || minWidth > (maxWidth ?? MAX_WIDTH) || minWidth > MAX_WIDTH)
	) {
		throw invalid(marker);
	}
	return { component, token, modifier, minWidth, maxWidth };
}

/** Literal text, and markers. */
export function parsePicture(picture: string): (string | Marker)[] {
	return Array.from(picture.matchAll(/\[\[|\]\]|\[[^[\]]*\]|[^[\]]+|./gs), ([part]) => {
		if (part === '[[' || part === ']]') return part[0];
		if (part === '[' || part === ']') throw invalid(part);
		return part.startsWith('[') ? parseMarker(part) : part;
	});
}
