// Character maps and Unicode normalization (Serialization, 4 and 11), for every method.

import { quote, XPathError } from '../errors.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { Escaper } from './escaping.js';

/** A stretch of text. A mapped one came from a character map, and is not to be escaped. */
export interface Run {
	readonly text: string;
	readonly isMapped: boolean;
}

export type Expander = (text: string) => readonly Run[];

export function createNormalizer(form: OutputOptions['normalizationForm']): Escaper {
	if (form === 'none') return (text) => text;
	if (form !== 'fully-normalized') return (text) => text.normalize(form);
	return (text) => {
		if (!/^\p{M}/u.test(text)) return text.normalize('NFC');
		throw new XPathError(
			'SERE0012',
			`${quote(text)} starts with a combining character, so it cannot be fully normalized.`,
		);
	};
}

/** Undefined if the options ask for neither mapping nor normalization. */
export function createExpander(options: OutputOptions): Expander | undefined {
	const { characterMap, normalizationForm } = options;
	if (characterMap.size === 0 && normalizationForm === 'none') return undefined;
	const normalize = createNormalizer(normalizationForm);
	const escapes = Array.from(
		characterMap.keys(),
		(key) => `\\u{${key.codePointAt(0)?.toString(16)}}`,
	);
	const mapped = new RegExp(`([${escapes.join('')}])`, 'u');

	// Splitting on a group puts the mapped characters at the odd positions.
	return (text) =>
		text
			.split(mapped)
			.map((part, index) =>
				index % 2 === 1
					? { text: characterMap.get(part) as string, isMapped: true }
					: { text: normalize(part), isMapped: false },
			);
}

export function joinRuns(runs: readonly Run[], escaper: Escaper, checkMapped: Escaper): string {
	let joined = '';
	for (const { text, isMapped } of runs) joined += isMapped ? checkMapped(text) : escaper(text);
	return joined;
}

/** Expands text, then escapes all of it that no character map supplied. */
export function expandingEscaper(
	options: OutputOptions,
	escaper: Escaper,
	checkMapped: Escaper,
): Escaper {
	const expand = createExpander(options);
	return expand === undefined ? escaper : (text) => joinRuns(expand(text), escaper, checkMapped);
}
