import { hex, quote, XPathError } from '../../errors.js';
import { NON_XML_CHARACTER } from '../../model/characters.js';
import { isNCName, XHTML_NAMESPACE } from '../../model/names.js';

/** How what only HTML allows is put in the tree. */
export interface Mapping {
	/** Of the HTML elements. */
	readonly namespace: string;
	name(name: string): string;
	text(text: string): string;
	comment(text: string): string;
}

function xmlName(name: string): string {
	if (isNCName(name)) return name;
	const characters = Array.from(name, (one, index) =>
		isNCName(index === 0 ? one : `a${one}`) ? one : `U${hex(one.codePointAt(0) as number, 6)}`,
	);
	return characters.join('');
}

function xmlText(text: string): string {
	return text.replace(NON_XML_CHARACTER, (one) => (one === '\f' ? ' ' : '\uFFFD'));
}

/** HTML, 13.2.9: the tree can be written as XML. */
export const AS_XHTML: Mapping = {
	namespace: XHTML_NAMESPACE,
	name: xmlName,
	text: xmlText,
	comment: (text) => xmlText(text).replace(/-(?=-|$)/g, '- '),
};

/** For fail-on-error, which allows no name to be changed. */
export const AS_STRICT_XHTML: Mapping = {
	...AS_XHTML,
	name(name) {
		if (isNCName(name)) return name;
		throw new XPathError(
			'FODC0011',
			`The HTML has the name ${quote(name)}, which XML does not allow.`,
		);
	},
};

const unchanged = (text: string): string => text;

/** Paths need no prefix, and the html method writes the same names again. */
export const AS_WRITTEN: Mapping = {
	namespace: '',
	name: unchanged,
	text: unchanged,
	comment: unchanged,
};
