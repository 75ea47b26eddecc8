// Warnings, and the advice that they and errors end in. A host may word that for its own users.

import { toConsole } from '../query/messages.js';
import { quote, XPathError } from '../src/errors.js';
import type { DocumentOptions } from './options.js';

/** Each completes a sentence, and may have a subject. */
const ADVICE = {
	encoding: () => 'name its encoding with the option encoding, such as windows-1252',
	'output encoding': () => "convert it with the parameter encoding: 'UTF-8'",
	format: () => 'say what it is with the option format',
	'format csv': () => "format: 'csv'",
	'format jsonc': () => "format: 'jsonc'",
	'format text': () => "format: 'text'",
	'several texts': () => "for JSON Lines use format: 'jsonl'",
	each: () => 'the option each',
	eachValue: () => 'the option eachValue',
	csv: (setting: string) => `csv: { ${setting.replace(/(.*)=(.*)/, "'$1': '$2'")} }`,
	parameter: (setting: string) => `the parameter ${setting}`,
	lines: () => 'the option lines',
	'default namespace': (uri: string) => `declare default element namespace "${uri}"`,
	'external entities': () => 'the option externalEntities',
	'write anyway': () => 'use serializeRecords',
};

export type AdviceTopic = keyof typeof ADVICE;

/** The families of DTD that are known to declare the W3C's entities. */
const KNOWN_FAMILIES =
	/html|mathml|docbook|\b(?:dita|jats|nlm|tei|bits)|\bISO ?(?:8879|9573)|w3\.org/i;

export class Notices {
	private readonly topics = new Set<string>();

	constructor(private readonly options: Pick<DocumentOptions, 'advise' | 'onMessage'>) {}

	advice(topic: AdviceTopic, subject = ''): string {
		return this.options.advise?.(topic, subject) ?? ADVICE[topic](subject);
	}

	/** Only the first warning on each `topic` is given. */
	warn(text: string, topic = text): void {
		if (this.topics.size === this.topics.add(topic).size) return;
		(this.options.onMessage ?? toConsole)({
			kind: 'warning',
			text,
			label: undefined,
			place: undefined,
		});
	}

	readonly noteGuess = (name: string, text: string, doctype: string): void => {
		if (!KNOWN_FAMILIES.test(doctype))
			this.warn(
				`&${name}; is read as ${quote(text)}, as in HTML, but its DTD may differ; ${this.advice('external entities')} reads that.`,
			);
	};
}

/** Adds a sentence to an error's message. It keeps its place and its calls. */
export function withNote(error: unknown, note: string): unknown {
	if (error instanceof XPathError) error.message = `${error.message.replace(/\.?$/, '.')} ${note}`;
	return error;
}
