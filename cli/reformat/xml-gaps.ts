import type { CharacterData, Document, Node, ProcessingInstruction } from 'slimdom';
import { declarationOf } from '../../src/model/source-form.js';
import { COMMENT_NODE, DOCUMENT_TYPE_NODE } from '../../src/model/tree.js';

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
export function topLevelGaps({ childNodes, documentElement }: Document, xml: string): string[] {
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
