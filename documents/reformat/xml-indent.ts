// Indents the text of a document by the xml method's rule, but changes only the gaps between tags.

import { stepFilter } from '../../query/nodes/filters.js';
import { exactNameTest, isPreserving } from '../../src/markup/name-tests.js';
import { isWhitespace } from '../../src/model/characters.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { ATTRIBUTE_NODE, COMMENT_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { LineBreaks } from '../../src/output/line-breaks.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import type { MarkupSource } from '../input/markup.js';
import { hasLineBreak, joinParts, marginOf, type Part } from './parts.js';

const XML_SPACE = stepFilter([ATTRIBUTE_NODE], { localName: 'space', namespaceURI: XML_NAMESPACE });

export function indentXml(source: MarkupSource, options: OutputOptions): string {
	const { text, table } = source;
	const { starts, ends, contentStarts, contentEnds } = source.offsets;
	const { lineEnding } = options;
	const lineBreaks = new LineBreaks(options.indentUnit);
	const isSuppressed = exactNameTest(options.suppressIndentation);
	const isDoubleSpaced = exactNameTest(options.doubleSpace);
	const isElement = (row: number): boolean => table.kinds[row] === ELEMENT_NODE;

	/** Each gap with the child after it, which for the last is -1. */
	function* gapsOf(parent: number): Generator<[gap: string, child: number]> {
		let position = contentStarts[parent];
		let row = source.nextWritten(parent, table.contentOf(parent));
		for (; row < table.endOf(parent); row = source.nextWritten(parent, table.endOf(row))) {
			yield [text.slice(position, starts[row]), row];
			position = ends[row];
		}
		yield [text.slice(position, contentEnds[parent]), -1];
	}

	function takesLines(row: number): boolean {
		let hasElement = false;
		for (const [gap, child] of gapsOf(row)) {
			if (!isWhitespace(gap)) return false;
			hasElement ||= isElement(child);
		}
		return hasElement && !isSuppressed(table.nameOf(row));
	}

	function startingLine(gap: string, depth: number, child: number): string {
		let lines = gap.slice(0, gap.length - marginOf(gap).length) || lineEnding;
		const needsBlankLine = isElement(child) && isDoubleSpaced(table.nameOf(child));
		if (needsBlankLine && lines.match(/\r\n?|\n/g)?.length === 1) lines += lineEnding;
		return lines + lineBreaks.at(depth).slice(1);
	}

	function endsLine(comment: number): boolean {
		const parent = table.parents[comment];
		const next = source.nextWritten(parent, comment + 1);
		return hasLineBreak(
			text.slice(ends[comment], next < table.endOf(parent) ? starts[next] : contentEnds[parent]),
		);
	}

	function* content(row: number, depth: number, inherited: boolean): Generator<Part> {
		let preserves = inherited;
		for (let one = row + 1; one < table.contentOf(row); one++) {
			if (table.passes(one, XML_SPACE)) preserves = isPreserving(table.knownText(one), inherited);
		}
		yield text.slice(starts[row], contentStarts[row]);
		for (const [gap, child] of gapsOf(row)) {
			const staysPut =
				preserves || (table.kinds[child] === COMMENT_NODE && !hasLineBreak(gap) && endsLine(child));
			yield staysPut ? gap : startingLine(gap, child < 0 ? depth : depth + 1, child);
			yield child < 0
				? text.slice(contentEnds[row], ends[row])
				: indented(child, depth + 1, preserves);
		}
	}

	function indented(row: number, depth: number, preserves: boolean): Part {
		return isElement(row) && takesLines(row)
			? () => content(row, depth, preserves)
			: text.slice(starts[row], ends[row]);
	}

	return joinParts(function* () {
		yield text.slice(0, contentStarts[0]);
		for (const [gap, child] of gapsOf(0)) {
			yield gap || (starts[child] > 0 ? lineEnding : '');
			if (child >= 0) yield indented(child, 0, false);
		}
	});
}
