// Indents the text of a document by the xml method's rule, but changes only the gaps between tags.

import type { Element } from 'slimdom';
import { exactNameTest, isPreserving } from '../../src/markup/name-tests.js';
import { isWhitespace } from '../../src/model/characters.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { COMMENT_NODE, ELEMENT_NODE, nameOf } from '../../src/model/tree.js';
import { LineBreaks } from '../../src/output/line-breaks.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import { hasLineBreak, joinParts, marginOf, type Part } from './parts.js';
import type { Written, XmlSource } from './xml-source.js';

const isElement = ({ node }: Written): boolean => node.nodeType === ELEMENT_NODE;

export function indentXml({ text, document, gapsOf }: XmlSource, options: OutputOptions): string {
	const { lineEnding } = options;
	const lineBreaks = new LineBreaks(options.indentUnit);
	const isSuppressed = exactNameTest(options.suppressIndentation);
	const isDoubleSpaced = exactNameTest(options.doubleSpace);

	function startingLine(gap: string, depth: number, child?: Written): string {
		let lines = gap.slice(0, gap.length - marginOf(gap).length) || lineEnding;
		const needsBlankLine =
			child !== undefined && isElement(child) && isDoubleSpaced(nameOf(child.node));
		if (needsBlankLine && lines.match(/\r\n?|\n/g)?.length === 1) lines += lineEnding;
		return lines + lineBreaks.at(depth).slice(1);
	}

	function indented(written: Written, depth: number, inherited: boolean): Part[] {
		const { node, start, end, contentStart, contentEnd, children } = written;
		const gaps = gapsOf(written);
		if (!children.some(isElement) || !gaps.every(isWhitespace) || isSuppressed(nameOf(node))) {
			return [text.slice(start, end)];
		}
		const preserves = isPreserving(
			(node as Element).getAttributeNS(XML_NAMESPACE, 'space'),
			inherited,
		);
		const content = children.flatMap((child, index): Part[] => {
			const gap = gaps[index];
			const endsLine =
				child.node.nodeType === COMMENT_NODE && !hasLineBreak(gap) && hasLineBreak(gaps[index + 1]);
			return [
				preserves || endsLine ? gap : startingLine(gap, depth + 1, child),
				() => indented(child, depth + 1, preserves),
			];
		});
		const last = gaps[children.length];
		return [
			text.slice(start, contentStart),
			...content,
			preserves ? last : startingLine(last, depth),
			text.slice(contentEnd, end),
		];
	}

	const { children, contentStart } = document;
	const gaps = gapsOf(document);
	const content = children.flatMap((child, index): Part[] => [
		gaps[index] || (child.start > 0 ? lineEnding : ''),
		() => indented(child, 0, false),
	]);
	return joinParts(() => [text.slice(0, contentStart), ...content, gaps[children.length]]);
}
