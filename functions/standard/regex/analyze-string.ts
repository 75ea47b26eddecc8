import type { Element } from 'slimdom';
import { addElement, createRootElement } from '../result-trees.js';
import type { Regex } from './compile.js';

function addText(parent: Element, text: string): void {
	if (text !== '') parent.append(text);
}

/** Fills the element of a match, which is group 0, or of a group. */
function addGroups(element: Element, group: number, match: RegExpExecArray, regex: Regex): void {
	const spans = match.indices as readonly ([number, number] | undefined)[];
	const [start, end] = spans[group] as [number, number];
	const inner = regex.parents
		.flatMap((parent, number) => {
			const span = spans[number];
			return number > 0 && parent === group && span ? [{ number, span }] : [];
		})
		.sort((a, b) => a.span[0] - b.span[0]);
	let position = start;
	for (const { number, span } of inner) {
		addText(element, match.input.slice(position, span[0]));
		const child = addElement(element, 'group');
		child.setAttribute('nr', String(number));
		addGroups(child, number, match, regex);
		position = span[1];
	}
	addText(element, match.input.slice(position, end));
}

/** Functions and Operators, 5.6.6. */
export function analyzeString(text: string, regex: Regex): Element {
	const result = createRootElement('analyze-string-result');
	const addUnmatched = (part: string): void => {
		if (part !== '') addElement(result, 'non-match', part);
	};
	let position = 0;
	for (const match of text.matchAll(new RegExp(regex.pattern, `d${regex.pattern.flags}`))) {
		addUnmatched(text.slice(position, match.index));
		addGroups(addElement(result, 'match'), 0, match, regex);
		position = match.index + match[0].length;
	}
	addUnmatched(text.slice(position));
	return result;
}
