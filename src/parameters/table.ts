import { isOneCharacter } from '../model/characters.js';
import { type Name, OUTPUT_NAMESPACE, SAXON_NAMESPACE } from '../model/names.js';
import {
	anyString,
	attributeNames,
	characterMap,
	elementNames,
	formatter,
	methodName,
	numeric,
	type ParameterType,
	propertyNames,
	textual,
	token,
	yesNo,
	yesNoOmit,
} from './types.js';

const csvCharacter = textual('one character other than CR and LF', (text) => {
	if (text === '\\t') return '\t';
	return isOneCharacter(text) && !/[\r\n]/.test(text) ? text : undefined;
});

const STANDARD = {
	/** json: lets two keys of a map have the same string value. */
	'allow-duplicate-names': yesNo,
	/** Starts encoded Unicode output with a byte order mark. */
	'byte-order-mark': yesNo,
	/** Elements whose text is written as CDATA sections. */
	'cdata-section-elements': elementNames,
	'doctype-public': token('the characters of a public identifier', /^[-\w '()+,./:=?;!*#@$%]*$/),
	'doctype-system': textual('a string without both kinds of quotation mark', (text) =>
		text.includes('"') && text.includes("'") ? undefined : text,
	),
	/** Characters that it lacks are escaped, also when the result is a string. */
	encoding: token('the name of an encoding', /^[A-Za-z][\w.-]*$/),
	/** html, xhtml: percent-encodes non-ASCII characters in `href`, `src` and the like. */
	'escape-uri-attributes': yesNo,
	'html-version': numeric('a decimal number, such as 4.01 or 5', () => true),
	/** html, xhtml: adds a `meta` that names the encoding to `head`. */
	'include-content-type': yesNo,
	indent: yesNo,
	/** Written between the items of the sequence. */
	'item-separator': anyString,
	/** json: how a node becomes a string. */
	'json-node-output-method': methodName(['xml', 'xhtml', 'html', 'text']),
	/** html, xhtml: the content type in the added `meta`. */
	'media-type': anyString,
	method: methodName(['xml', 'xhtml', 'html', 'text', 'json', 'adaptive', 'csv']),
	'normalization-form': token('NFC, NFD, NFKC, NFKD, fully-normalized or none', /^[\w.:-]+$/),
	'omit-xml-declaration': yesNo,
	standalone: yesNoOmit,
	/** Elements whose content is not indented. */
	'suppress-indentation': elementNames,
	/** XML 1.1: writes `xmlns:prefix=""` where a prefix goes out of scope. */
	'undeclare-prefixes': yesNo,
	/** Strings that are written, unescaped, in place of characters. */
	'use-character-maps': characterMap,
	/** The version of XML; for the html method, that of HTML. */
	version: token('a version number', /^/),
};

const DRAFT = {
	/** Canonical XML 1.1, or RFC 8785 for json. */
	canonical: yesNo,
	/** csv: writes a table's `columns`, or the keys of the first map, as the first row. */
	'csv-header': yesNo,
	'csv-quote-character': csvCharacter,
	'csv-separator': csvCharacter,
	/** json: writes `/` as `\/`. */
	'escape-solidus': yesNo,
	/** When indenting, gives each attribute a line. */
	'indent-attributes': yesNo,
	/** The margin of one level. */
	'indent-unit': textual('only spaces, or only tabs', (text) => {
		const unit = text.replaceAll('\\t', '\t');
		return /^(?: *|\t*)$/.test(unit) ? unit : undefined;
	}),
	/** json: writes each item on a line of its own. */
	'json-lines': yesNo,
	/** Written in place of every line feed. */
	'line-ending': textual('\\n, \\r or \\r\\n', (text) => {
		const ending = text.replace('\\r', '\r').replace('\\n', '\n');
		return ['\n', '\r', '\r\n'].includes(ending) ? ending : undefined;
	}),
};

const SAXON = {
	'attribute-order': attributeNames,
	/** How non-ASCII characters are written; after a semicolon, those that the encoding lacks. */
	'character-representation': token(
		'native, entity, decimal or hex, optionally followed by ;entity, ;decimal or ;hex',
		/^(?:native|entity|decimal|hex)(?: ?; ?(?:entity|decimal|hex))?$/,
	),
	/** When indenting, elements that get an empty line before them. */
	'double-space': elementNames,
	/** `indent-unit` as a number of spaces. */
	'indent-spaces': numeric(
		'a whole number from 0 to 1000',
		(value) => Number.isInteger(value) && value >= 0 && value <= 1000,
	),
	/** Written, as it is, between the brackets of the document type declaration. */
	'internal-dtd-subset': anyString,
	/** When indenting, the column at which attributes, HTML text and JSON arrays wrap. */
	'line-length': numeric('a whole number above 0', (value) => Number.isInteger(value) && value > 0),
	/** json: the order of the keys. */
	'property-order': propertyNames,
	/** text: writes `<?hex …?>` and `<?b64 …?>` as the octets that they encode. */
	'recognize-binary': yesNo,
	/** Refuses a result that is not one root element, without text around it. */
	'require-well-formed': yesNo,
	/** Delimits attribute values with apostrophes. */
	'single-quotes': yesNo,
};

/** Every serialization parameter. All ways of giving parameters read this table. */
export const PARAMETERS = {
	...STANDARD,
	...DRAFT,
	...SAXON,
	/** csv: puts an apostrophe before text that a spreadsheet would run as a formula. */
	'csv-escape-formulas': yesNo,
	/** Writes the CDATA sections of a DOM as such. */
	'keep-cdata': yesNo,
	/** Writes a document's own document type declaration. */
	'keep-doctype': yesNo,
	/** json: gives the text of each number, which is written as it is. */
	'number-formatter': formatter,
};

type Table = typeof PARAMETERS;
export type ParameterName = keyof Table;

/** Parameters that have been read and checked. */
export type ParameterValues = {
	[N in ParameterName]?: Table[N] extends ParameterType<infer Resolved, unknown> ? Resolved : never;
};

type Inputs = { [N in keyof Table]?: NonNullable<Table[N]['input']> };
type SaxonName = keyof typeof SAXON | 'canonical';

/** Serialization parameters, by their W3C names. */
export type SerializationParameters = Inputs & {
	[N in SaxonName as `${'saxon:' | `Q{${typeof SAXON_NAMESPACE}}`}${N}`]?: Inputs[N];
};

/** Finds a parameter by its plain name, or by its name in Saxon's namespace. */
export function findParameter(namespaceURI: string, localName: string): ParameterName | undefined {
	const isKnown =
		namespaceURI === SAXON_NAMESPACE
			? Object.hasOwn(SAXON, localName) || localName === 'canonical'
			: namespaceURI === '' && Object.hasOwn(PARAMETERS, localName);
	return isKnown ? (localName as ParameterName) : undefined;
}

/** For elements and option declarations, where the output namespace stands for a plain name. */
export function findDeclaredParameter({
	namespaceURI,
	localName,
}: Name): ParameterName | undefined {
	if (namespaceURI === '') return undefined;
	return findParameter(namespaceURI === OUTPUT_NAMESPACE ? '' : namespaceURI, localName);
}
