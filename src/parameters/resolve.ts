// Applies the defaults, and checks the parameters against each other.

import type { Charset } from '../encodings/charset.js';
import { findCharset } from '../encodings/find-charset.js';
import { quote, XPathError } from '../errors.js';
import type { Atomic } from '../model/items.js';
import type { Name } from '../model/names.js';
import { isDecimalLiteral } from '../model/numbers.js';
import type { Policy } from '../settings.js';
import type { ParameterValues } from './table.js';
import { OTHERS } from './types.js';

type Method = NonNullable<ParameterValues['method']>;
export type Representation = 'native' | 'entity' | 'decimal' | 'hex';

const NORMALIZATION_FORMS = ['none', 'NFC', 'NFD', 'NFKC', 'NFKD', 'fully-normalized'] as const;

/** All that the pipeline needs to know, as plain settings. */
export interface OutputOptions extends Policy {
	readonly method: Method;
	readonly canonical: boolean;
	readonly itemSeparator: string | undefined;

	readonly encodingName: string;
	readonly charset: Charset;
	readonly byteOrderMark: boolean;
	readonly lineEnding: string;
	readonly characterMap: ReadonlyMap<string, string>;
	readonly normalizationForm: (typeof NORMALIZATION_FORMS)[number];
	/** How non-ASCII characters are written: those that the encoding has, and those it lacks. */
	readonly encodableAs: Representation;
	readonly unencodableAs: Representation;

	readonly indent: boolean;
	readonly indentUnit: string;
	readonly indentAttributes: boolean;
	readonly lineLength: number | undefined;
	readonly suppressIndentation: readonly Name[];
	readonly doubleSpace: readonly Name[];

	readonly xmlVersion: string;
	readonly xmlDeclaration: boolean;
	/** As bytes, the result could not be read without a declaration, and none was refused. */
	readonly needsDeclaration: boolean;
	/** The result becomes bytes. */
	readonly isEncoded: boolean;
	/** A file's own declaration, to be written in place of a new one. */
	readonly declarationText: string | undefined;
	readonly keepDoctype: boolean;
	readonly keepCdata: boolean;
	readonly standalone: boolean | 'omit';
	readonly doctypePublic: string;
	readonly doctypeSystem: string;
	readonly internalSubset: string;
	readonly undeclarePrefixes: boolean;
	readonly requireWellFormed: boolean;
	readonly cdataElements: readonly Name[];
	readonly attributeOrder: readonly string[];
	readonly quote: '"' | "'";

	readonly html5: boolean;
	readonly includeContentType: boolean;
	readonly mediaType: string;
	readonly escapeUriAttributes: boolean;
	readonly recognizeBinary: boolean;

	readonly allowDuplicateNames: boolean;
	readonly escapeSolidus: boolean;
	readonly jsonLines: boolean;
	readonly jsonNodeMethod: Method;
	readonly propertyOrder: readonly string[];
	readonly formatNumber: ((number: Atomic) => string) | undefined;

	readonly csvHeader: boolean;
	readonly csvSeparator: string;
	readonly csvQuote: string;
	readonly csvEscapeFormulas: boolean;
}

const NONE: readonly never[] = [];
const NO_CHARACTER_MAP: ReadonlyMap<string, string> = new Map();

export function resolveOptions(given: ParameterValues, policy: Policy): OutputOptions {
	const method = given.method ?? 'xml';
	const canonical = given.canonical === true && ['xml', 'xhtml', 'json'].includes(method);
	const values = canonical ? canonicalParameters(given) : given;
	const encodingName = values.encoding ?? 'UTF-8';
	const charset = findCharset(encodingName, 'SESU0007');
	const [encodableAs, unencodableAs] = representations(values, method);
	// Without a mark, these two names leave the byte order unknown.
	const byteOrderMark = values['byte-order-mark'] ?? ['utf-16', 'utf-32'].includes(charset.name);
	const hasMarkup = !['text', 'json', 'csv'].includes(method);

	const options: OutputOptions = {
		rules: policy.rules,
		limits: policy.limits,
		// Canonical XHTML is canonical XML.
		method: canonical && method === 'xhtml' ? 'xml' : method,
		canonical,
		itemSeparator: values['item-separator'],

		encodingName,
		charset,
		byteOrderMark,
		lineEnding: values['line-ending'] ?? '\n',
		characterMap: values['use-character-maps'] ?? NO_CHARACTER_MAP,
		normalizationForm: normalizationForm(values['normalization-form'] ?? 'none'),
		encodableAs,
		unencodableAs,

		indent: values.indent ?? false,
		indentUnit: indentUnit(values),
		indentAttributes: values['indent-attributes'] ?? false,
		lineLength: values['line-length'],
		suppressIndentation: values['suppress-indentation'] ?? NONE,
		doubleSpace: values['double-space'] ?? NONE,

		xmlVersion: method === 'html' ? '1.0' : (values.version ?? '1.0'),
		xmlDeclaration: values['omit-xml-declaration'] === false,
		needsDeclaration:
			values['omit-xml-declaration'] === undefined && !isDetectable(charset, byteOrderMark),
		isEncoded: false,
		declarationText: undefined,
		keepDoctype: hasMarkup && (values['keep-doctype'] ?? false),
		keepCdata: hasMarkup && (values['keep-cdata'] ?? false),
		standalone: values.standalone ?? 'omit',
		doctypePublic: values['doctype-public'] ?? '',
		doctypeSystem: values['doctype-system'] ?? '',
		internalSubset: values['internal-dtd-subset'] ?? '',
		undeclarePrefixes: method !== 'html' && (values['undeclare-prefixes'] ?? false),
		requireWellFormed: values['require-well-formed'] ?? false,
		cdataElements: values['cdata-section-elements'] ?? NONE,
		attributeOrder: values['attribute-order'] ?? NONE,
		quote: values['single-quotes'] ? "'" : '"',

		html5: !canonical && isHtml5(values, policy),
		includeContentType: values['include-content-type'] ?? true,
		mediaType: values['media-type'] ?? 'text/html',
		escapeUriAttributes: values['escape-uri-attributes'] ?? true,
		recognizeBinary: values['recognize-binary'] ?? false,

		allowDuplicateNames: values['allow-duplicate-names'] ?? false,
		escapeSolidus: values['escape-solidus'] ?? true,
		jsonLines: values['json-lines'] ?? false,
		jsonNodeMethod: values['json-node-output-method'] ?? 'xml',
		propertyOrder: values['property-order'] ?? NONE,
		formatNumber: values['number-formatter'],

		csvHeader: values['csv-header'] ?? false,
		csvSeparator: values['csv-separator'] ?? ',',
		csvQuote: values['csv-quote-character'] ?? '"',
		csvEscapeFormulas: values['csv-escape-formulas'] ?? false,
	};
	if (method === 'xml' || method === 'xhtml' || method === 'adaptive') checkXmlOptions(options);
	if (method === 'csv' && options.csvSeparator === options.csvQuote) {
		throw new XPathError('SEPM0016', 'csv-separator and csv-quote-character must differ.');
	}
	return options;
}

/** Whether an XML parser reads the encoding without being told (XML, 4.3.3). */
function isDetectable({ name }: Charset, byteOrderMark: boolean): boolean {
	return name === 'utf-8' || name === 'us-ascii' || (name.startsWith('utf-16') && byteOrderMark);
}

/** A canonical form leaves no choices, so it overrides the parameters that would make them. */
function canonicalParameters(given: ParameterValues): ParameterValues {
	return {
		'normalization-form': given['normalization-form'],
		'item-separator': given['item-separator'],
		'json-lines': given['json-lines'],
		'json-node-output-method': given['json-node-output-method'],
		'attribute-order': [OTHERS],
		'property-order': [OTHERS],
		'escape-solidus': false,
	};
}

function representations(values: ParameterValues, method: Method): Representation[] {
	const [encodable, unencodable = encodable] = (values['character-representation'] ?? 'native')
		.split(';')
		.map((word) => word.trim() as Representation);
	if (unencodable !== 'native') return [encodable, unencodable];
	// Serialization, 7.4.2 asks for decimal references in HTML.
	return [encodable, method === 'html' ? 'decimal' : 'hex'];
}

function normalizationForm(name: string): OutputOptions['normalizationForm'] {
	const form = NORMALIZATION_FORMS.find((known) => known === name);
	if (form !== undefined) return form;
	throw new XPathError(
		'SESU0011',
		`The parameter normalization-form accepts ${NORMALIZATION_FORMS.join(', ')}; ` +
			`it was given ${quote(name)}.`,
	);
}

function indentUnit({ 'indent-unit': unit, 'indent-spaces': spaces }: ParameterValues): string {
	if (spaces === undefined) return unit ?? '  ';
	if (unit === undefined || unit === ' '.repeat(spaces)) return ' '.repeat(spaces);
	throw new XPathError('SEPM0016', 'indent-unit and indent-spaces disagree; give one of them.');
}

function isHtml5(values: ParameterValues, { rules }: Policy): boolean {
	const { method } = values;
	if (method !== 'html' && method !== 'xhtml') return false;
	const requested = values['html-version'] ?? (method === 'html' ? values.version : undefined);
	if (requested === undefined) return method === 'html' || rules.xhtmlDefaultsToHtml5;
	const version = isDecimalLiteral(String(requested)) ? Number(requested) : Number.NaN;
	if (version >= 1 && version <= 5) return version === 5;
	throw new XPathError(
		'SESU0013',
		`HTML version ${requested} is not supported; html-version accepts 1.0 to 5.0.`,
	);
}

function checkXmlOptions(options: OutputOptions): void {
	const { xmlVersion, xmlDeclaration } = options;
	if (xmlVersion !== '1.0' && xmlVersion !== '1.1') {
		throw new XPathError(
			'SESU0013',
			`The parameter version accepts 1.0 or 1.1 for XML; it was given ${quote(xmlVersion)}.`,
		);
	}
	if (options.undeclarePrefixes && xmlVersion === '1.0') {
		throw new XPathError('SEPM0010', 'undeclare-prefixes needs version 1.1 of XML.');
	}
	const needsDeclaration = (what: string): XPathError =>
		new XPathError('SEPM0009', `${what} needs an XML declaration: turn omit-xml-declaration off.`);
	if (!xmlDeclaration && options.standalone !== 'omit') throw needsDeclaration('standalone');
	if (!xmlDeclaration && xmlVersion !== '1.0' && options.doctypeSystem !== '') {
		throw needsDeclaration('doctype-system with version 1.1');
	}
}
