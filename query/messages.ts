// What a query has to say beside its result.

import type { Place } from '../src/errors.js';

export interface Message {
	readonly kind: 'trace' | 'message' | 'warning';
	/** A warning's words, or a value as the adaptive method writes it. */
	readonly text: string;
	readonly label: string | undefined;
	/** Of the call in the query. */
	readonly place: Place | undefined;
}

/** As one would print it, label first. */
export function formatMessage({
	kind,
	text,
	label = kind === 'warning' ? 'Warning' : '',
}: Message): string {
	return label === ''
		? text
		: `${label}${/[:=]?\s$/.test(label) ? '' : /[:=]$/.test(label) ? ' ' : ': '}${text}`;
}

/** Standard output may be where the result goes. */
export function toConsole(message: Message): void {
	console.error(formatMessage(message));
}
