// The command without a query: writes an XML file again, changing only what the parameters ask for.

import type { CharacterData, Document, Node, ProcessingInstruction } from 'slimdom';
import type { DecodedText } from '../src/input/decode.js';
import { normalizeLineEnds, parseAsWritten } from '../src/input/xml/parse.js';
import { serializeItems } from '../src/methods/index.js';
import { NodeItem } from '../src/model/items.js';
import { declarationOf } from '../src/model/source-form.js';
import { COMMENT_NODE, DOCUMENT_TYPE_NODE, domTree, type Tree } from '../src/model/tree.js';
import { toChunks } from '../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { Policy } from '../src/settings.js';
import { encodingOf, lineEndingOf } from './file-form.js';

const DECLARATION = /^<\?xml\s[^>]*>/;
const DECLARED_BY = ['encoding', 'version', 'standalone', 'single-quotes'] as const;

function skipSpace(xml: string, from: number, step: 1 | -1): number {
	let position = from;
	while (/[ \t\n]/.test(xml.charAt(step > 0 ? position : position - 1))) position += step;
	return position;
}

function endOf(node: Node, xml: string, start: number): number {
	if (node.nodeType === DOCUMENT_TYPE_NODE)
		return start + (declarationOf(node).source?.length ?? 0);
	const closing = node.nodeType === COMMENT_NODE ? '-->' : '?>';
	return xml.indexOf(closing, start + closing.length + 1) + closing.length;
}

function startOf(node: Node, xml: string, end: number): number {
	const { length } = (node as CharacterData).data;
	if (node.nodeType === COMMENT_NODE) return end - length - '<!---->'.length;
	const { target } = node as ProcessingInstruction;
	return skipSpace(xml, end - '?>'.length - length, -1) - `<?${target}`.length;
}

/** The whitespace before each child of the document, and after the last, which a DOM drops. */
function topLevelGaps({ childNodes, documentElement }: Document, xml: string): string[] {
	const rootIndex = childNodes.indexOf(documentElement as Node);
	const gaps: string[] = [];
	for (let index = 0, position = 0; index <= rootIndex; index++) {
		const start = skipSpace(xml, position, 1);
		gaps[index] = xml.slice(position, start);
		if (index < rootIndex) position = endOf(childNodes[index], xml, start);
	}
	for (let index = childNodes.length, position = xml.length; index > rootIndex; index--) {
		const end = skipSpace(xml, position, -1);
		gaps[index] = xml.slice(end, position);
		if (index > rootIndex + 1) position = startOf(childNodes[index - 1], xml, end);
	}
	return gaps;
}

function treeWithGaps(document: Document, gaps: readonly string[], options: OutputOptions): Tree {
	const topLevel = document.childNodes.flatMap((node, index) => {
		const isDropped = node.nodeType === DOCUMENT_TYPE_NODE && !options.keepDoctype;
		return isDropped ? [] : [node, document.createTextNode(gaps[index + 1])];
	});
	topLevel.unshift(document.createTextNode(gaps[0]));
	return {
		...domTree,
		children: (node) => (node === document ? topLevel : domTree.children(node)),
	};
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

export function reformatXml(
	file: DecodedText,
	name: string,
	given: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> {
	const document = parseAsWritten(file.text, name, policy.limits);
	const xml = normalizeLineEnds(file.text);
	const declaration = DECLARATION.exec(xml)?.[0] ?? '';
	const gaps = topLevelGaps(document, xml.slice(declaration.length));

	const hasDeclaration = given.method !== 'html' && given['omit-xml-declaration'] !== true;
	const keepsDeclaration = hasDeclaration && declaration !== '';
	if (declaration !== '' && !keepsDeclaration) gaps[0] = '';
	const wantsDeclaration = hasDeclaration && ('standalone' in given || 'version' in given);
	const resolved = resolveOptions(
		{
			'keep-doctype': true,
			'keep-cdata': true,
			'line-ending': lineEndingOf(file),
			...encodingOf(file, given),
			...(wantsDeclaration && { 'omit-xml-declaration': false }),
			...(keepsDeclaration && declaredValues(declaration)),
			...given,
		},
		policy,
	);
	const isAsWritten = keepsDeclaration && !DECLARED_BY.some((parameter) => parameter in given);
	const options: OutputOptions = {
		...resolved,
		declarationText: isAsWritten ? declaration : undefined,
		// A file that was read without a declaration can be read so again.
		needsDeclaration: resolved.needsDeclaration && given.encoding !== undefined,
	};
	const item = new NodeItem(document, treeWithGaps(document, gaps, options));
	return toChunks((forBytes) => serializeItems([item], forBytes), options);
}
