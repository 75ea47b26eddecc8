export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
export const FN_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';
export const XS_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';
export const ERROR_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';
export const SAXON_NAMESPACE = 'http://saxon.sf.net/';

/** The namespaces of the built-in functions and types, by their conventional prefixes. */
export const BUILT_IN_NAMESPACES: ReadonlyMap<string, string> = new Map([
	['fn', FN_NAMESPACE],
	['math', `${FN_NAMESPACE}/math`],
	['map', `${FN_NAMESPACE}/map`],
	['array', `${FN_NAMESPACE}/array`],
	['xs', XS_NAMESPACE],
]);

export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map(
	Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);

/** An expanded QName. An absent prefix or namespace is the empty string. */
export interface Name {
	prefix: string;
	localName: string;
	namespaceURI: string;
}

export type ExpandedName = Omit<Name, 'prefix'>;

/** Gives the namespace of a prefix; that of `''` is the default namespace. */
export type PrefixResolver = (prefix: string) => string | undefined;

// XML 1.0 (fifth edition) and XML 1.1 have the same name characters.
export const NAME_START =
	'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
	'\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

export const NAME_CHARACTERS = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;

/** Source text for a pattern with the `u` flag. */
export const NCNAME_PATTERN = `[${NAME_START}][${NAME_CHARACTERS}]*`;

const NCNAME = new RegExp(`^${NCNAME_PATTERN}$`, 'u');
const EQNAME = new RegExp(`^(?:Q\\{([^{}]*)\\}|(${NCNAME_PATTERN}):)?(${NCNAME_PATTERN})$`, 'u');

export function isNCName(text: string): boolean {
	return NCNAME.test(text);
}

export function lexicalName(name: Name): string {
	return name.prefix === '' ? name.localName : `${name.prefix}:${name.localName}`;
}

export function uriQualifiedName(name: ExpandedName): string {
	return `Q{${name.namespaceURI}}${name.localName}`;
}

/** Reads `local`, `prefix:local` or `Q{uri}local`; undefined if it is none, or is unbound. */
export function parseEQName(text: string, resolvePrefix: PrefixResolver): Name | undefined {
	const match = EQNAME.exec(text);
	if (match === null) return undefined;
	const [, uri, prefix = '', localName] = match;
	if (uri !== undefined) return { prefix, localName, namespaceURI: uri.trim() };
	const namespaceURI = prefix === 'xml' ? XML_NAMESPACE : (resolvePrefix(prefix) ?? '');
	return prefix !== '' && namespaceURI === '' ? undefined : { prefix, localName, namespaceURI };
}

/** For names, such as those of attributes, to which the default namespace does not apply. */
export function withoutDefaultNamespace(resolvePrefix: PrefixResolver): PrefixResolver {
	return (prefix) => (prefix === '' ? '' : resolvePrefix(prefix));
}

/** Whether XML reserves the prefix or the namespace for something else. */
export function isReserved(prefix: string, namespaceURI: string): boolean {
	if (prefix === 'xmlns' || namespaceURI === XMLNS_NAMESPACE) return true;
	return (prefix === 'xml') !== (namespaceURI === XML_NAMESPACE);
}
