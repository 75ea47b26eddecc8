import { messageOf } from '../../errors.js';
import { XmlProblem } from './problem.js';

/** After the problem and its place, slimdom shows the line, with carets under the fault. */
const MESSAGE = /^([\s\S]*?)\nAt line (\d+), character (\d+):\n\n…?([^\n]*)[\s\S]*\n([^^\n]*)\^+$/;
const ABOUT_NAMESPACES = /prefix|namespace|qualified name/;
const ABOUT_XML_1_1 = /must not be undeclared/;
const CONTROL_REFERENCE = /&#(?:x0*1?[\dA-Fa-f]|0*(?:[12]?\d|3[01]));/y;

function offsetOf(xml: string, line: number, column: number): number {
	let offset = 0;
	for (let count = 1; count < line; count++) offset = xml.indexOf('\n', offset) + 1;
	for (let count = 1; count < column; count++) {
		offset += (xml.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
	}
	return offset;
}

/** Within an entity slimdom counts from the start of its text, so the place is checked. */
function findPlace(xml: string, [, , line, column, shown]: RegExpExecArray): number | undefined {
	const [sample] = shown.split(/…|\[invalid character\]/);
	const offset = offsetOf(xml, Number(line), Number(column));
	const found = xml.indexOf(sample, offset - 2 * shown.length);
	if (found >= 0 && found <= offset + 1) return offset;
	const inEntity = xml.indexOf(sample);
	return inEntity < 0 ? undefined : inEntity;
}

function isControlReference(xml: string, offset: number): boolean {
	CONTROL_REFERENCE.lastIndex = xml.lastIndexOf('&', offset);
	return CONTROL_REFERENCE.test(xml) && CONTROL_REFERENCE.lastIndex >= offset;
}

/** `xml` is the text that slimdom was given. */
export function explainFailure(error: unknown, xml: string, isVersion11: boolean): XmlProblem {
	const match = MESSAGE.exec(messageOf(error));
	const problem = match?.[1] ?? messageOf(error).split('\n')[0];
	const offset = match === null ? undefined : findPlace(xml, match);
	if (isVersion11 && (ABOUT_XML_1_1.test(problem) || isControlReference(xml, offset ?? 0))) {
		const detail = ': control characters and undeclared prefixes are not supported';
		return new XmlProblem('uses what only XML 1.1 allows', offset, detail);
	}
	const rules = ABOUT_NAMESPACES.test(problem.replace(/"[^"]*"/g, ''))
		? 'breaks the rules of XML namespaces'
		: 'is not well-formed XML';
	const note = problem.includes('unknown entity') ? ' (external entities are never read)' : '';
	return new XmlProblem(rules, offset, `: ${problem}${note}`);
}
