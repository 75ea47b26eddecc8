// The XML declaration (2.8), and the text declaration of an entity (4.3.1).

import type { XmlScanner } from './scanner.js';

const FORMS = {
	version: [/^1\.\d+$/, '1.0'],
	encoding: [/^[A-Za-z][\w.-]*$/, 'UTF-8'],
	standalone: [/^(?:yes|no)$/, 'yes'],
} as const;

export type XmlDeclaration = Partial<Record<keyof typeof FORMS, string>>;

/** Undefined if there is none here. */
export function readXmlDeclaration(
	scanner: XmlScanner,
	isOfEntity: boolean,
): XmlDeclaration | undefined {
	if (!scanner.match(/<\?xml(?=[ \t\r\n?])/y)) return undefined;
	const declaration: XmlDeclaration = {};
	let hasSpace = scanner.skipSpace();
	for (const name of ['version', 'encoding', 'standalone'] as const) {
		if (isOfEntity && name === 'standalone') break;
		if (!hasSpace || !scanner.take(name)) {
			if (name === (isOfEntity ? 'encoding' : 'version')) scanner.expected(`the ${name}`);
			continue;
		}
		scanner.skipSpace();
		scanner.expect('=');
		scanner.skipSpace();
		const start = scanner.position;
		const value = scanner.until(scanner.openingQuote(), `the ${name}`, start);
		const [form, example] = FORMS[name];
		if (!form.test(value)) scanner.fail(`expected ${name}="${example}" or its like`, start);
		declaration[name] = value;
		hasSpace = scanner.skipSpace();
	}
	scanner.expect('?>');
	return declaration;
}
