import { quote, XPathError } from '../../errors.js';
import { isNCName, lexicalName, type Name } from '../../model/names.js';
import { createEncodingCheck } from '../../output/escaping.js';
import type { OutputOptions } from '../../parameters/resolve.js';

/** All that an HTML parser reads as one name, such as `o:p`, `@click`, or the `"` of a typing slip. */
const HTML_ELEMENT_NAME = /^[A-Za-z][^\0\t\n\f\r />]*$/;
const HTML_ATTRIBUTE_NAME = /^[^\0\t\n\f\r />][^\0\t\n\f\r /=>]*$/;

/** The name as it is written. Refuses one that a parser would read as something else. */
export function checkedName(
	name: Name,
	kind: 'element' | 'attribute',
	{ method, charset }: OutputOptions,
): string {
	const lexical = lexicalName(name);
	const isXmlName = isNCName(name.localName) && (name.prefix === '' || isNCName(name.prefix));
	const htmlName = kind === 'element' ? HTML_ELEMENT_NAME : HTML_ATTRIBUTE_NAME;
	if (!isXmlName && !(method === 'html' && htmlName.test(lexical))) {
		throw new XPathError('SERE0005', `${quote(lexical)} is not a valid ${kind} name.`);
	}
	if (kind === 'attribute' && lexical === 'xmlns') {
		throw new XPathError('SERE0003', 'An attribute named xmlns would declare a namespace.');
	}
	return /^[!-~]*$/.test(lexical) ? lexical : createEncodingCheck(charset, 'a name')(lexical);
}

export function checkComment(text: string): void {
	if (!text.includes('--') && !text.endsWith('-')) return;
	throw new XPathError('SERE0003', `A comment cannot contain "--" or end in "-": ${quote(text)}.`);
}

/** What stands between `<?` and the end of a processing instruction. */
export function instructionContent(target: string, data: string): string {
	if (!isNCName(target)) {
		throw new XPathError('SERE0005', `${quote(target)} is not a valid instruction target.`);
	}
	if (target.toLowerCase() === 'xml') {
		throw new XPathError(
			'SERE0003',
			'A processing instruction cannot be named xml; for a declaration, turn ' +
				'omit-xml-declaration off.',
		);
	}
	if (data.includes('?>')) {
		throw new XPathError(
			'SERE0003',
			`A processing instruction cannot contain "?>": ${quote(data)}.`,
		);
	}
	return data === '' ? target : `${target} ${data}`;
}
