// Writes an XML file again, changing only what the parameters ask for.

import type { Document } from 'slimdom';
import { normalizeLineEnds, parseAsWritten } from '../../src/input/xml/parse.js';
import { serializeItems } from '../../src/methods/index.js';
import { NodeItem } from '../../src/model/items.js';
import { DOCUMENT_TYPE_NODE, domTree } from '../../src/model/tree.js';
import { toChunks } from '../../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import type { InputDocument } from '../input/document.js';
import { fileFormOf, isOnlyLayout, withText } from './file-form.js';
import { indentXml } from './xml-indent.js';
import { readXmlSource, XML_DECLARATION } from './xml-source.js';

const DECLARED_BY = ['encoding', 'version', 'standalone', 'single-quotes'] as const;

export function isMarkupMethod({ method = 'xml' }: ParameterValues): boolean {
	return method === 'xml' || method === 'xhtml' || method === 'html';
}

/** The document with the whitespace between its children, which a DOM drops. */
function withGaps(
	document: Document,
	gaps: readonly string[],
	{ keepDoctype }: OutputOptions,
): NodeItem {
	const [first, ...others] = gaps.map((gap) => document.createTextNode(normalizeLineEnds(gap)));
	const kept = document.childNodes.flatMap((node, index) =>
		node.nodeType === DOCUMENT_TYPE_NODE && !keepDoctype ? [] : [node, others[index]],
	);
	return new NodeItem(document, {
		...domTree,
		children: (node) => (node === document ? [first, ...kept] : domTree.children(node)),
	});
}

function declaredValues(declaration: string): ParameterValues {
	const pseudoAttribute = (name: string): string | undefined =>
		new RegExp(`${name}\\s*=\\s*["']([^"']*)`).exec(declaration)?.[1];
	const standalone = pseudoAttribute('standalone');
	return {
		'omit-xml-declaration': false,
		version: pseudoAttribute('version') === '1.1' ? '1.1' : '1.0',
		standalone: standalone === undefined ? 'omit' : standalone === 'yes',
	};
}

/**
 * An entity that only the external DTD declares is read as a private character that the file lacks,
 * and a character map writes the reference again. Character maps reach neither CDATA nor xmlns.
 */
function parseKeepingReferences(
	file: InputDocument,
	options: OutputOptions,
): [Document, OutputOptions] {
	const { text, name } = file;
	const characterMap = new Map(options.characterMap);
	const canKeep =
		options.keepDoctype &&
		options.method !== 'html' &&
		options.cdataElements.length === 0 &&
		!/\sxmlns[^\s=]*\s*=\s*["'][^"']*&(?!amp;|#)|&#(?:x0*10F|0*111\d{4};)/i.test(text);
	let codePoint = 0x10fffd;
	const standIn = (entity: string): string => {
		while (text.includes(String.fromCodePoint(codePoint))) codePoint--;
		const character = String.fromCodePoint(codePoint--);
		characterMap.set(character, `&${entity};`);
		return character;
	};
	const document = parseAsWritten(text, name, options.limits, canKeep ? standIn : undefined);
	return [document, { ...options, characterMap }];
}

/** For parameters that need the serializer, which spells tags and references in its own way. */
function rewrite(
	file: InputDocument,
	given: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> {
	const declaration = normalizeLineEnds(XML_DECLARATION.exec(file.text)?.[0] ?? '');
	const hasDeclaration = given.method !== 'html' && given['omit-xml-declaration'] !== true;
	const keepsDeclaration = hasDeclaration && declaration !== '';
	const wantsDeclaration = hasDeclaration && ('standalone' in given || 'version' in given);
	const resolved = resolveOptions(
		{
			'keep-doctype': true,
			'keep-cdata': true,
			...fileFormOf(file, given),
			...(wantsDeclaration && { 'omit-xml-declaration': false }),
			...(keepsDeclaration && declaredValues(declaration)),
			...given,
		},
		policy,
	);
	const isAsWritten = keepsDeclaration && !DECLARED_BY.some((parameter) => parameter in given);
	const [document, options] = parseKeepingReferences(file, {
		...resolved,
		declarationText: isAsWritten ? declaration : undefined,
		// A file that was read without a declaration can be read so again.
		needsDeclaration: resolved.needsDeclaration && given.encoding !== undefined,
	});
	const source = readXmlSource(file.text, document, policy.limits);
	const gaps = source.gapsOf(source.document);
	if (declaration !== '' && !keepsDeclaration) gaps[0] = '';
	const item = withGaps(document, gaps, options);
	return toChunks((forBytes) => serializeItems([item], forBytes), options);
}

export function reformatXml(
	file: InputDocument,
	given: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> {
	if (!isOnlyLayout(given, 'xml')) return rewrite(file, given, policy);
	const options = resolveOptions({ ...fileFormOf(file, given), ...given }, policy);
	// The text of an entity does not matter here, since the references stay as they are.
	const document = parseAsWritten(file.text, file.name, policy.limits, () => '');
	let { text } = file;
	if (options.indent) text = indentXml(readXmlSource(text, document, policy.limits), options);
	if ('line-ending' in given) text = text.replace(/\r\n?|\n/g, options.lineEnding);
	return [withText(file, text).bytes];
}
