import type { CharacterData, Document, Node } from 'slimdom';
import { keepSections, type Section } from '../../model/source-form.js';
import { CDATA_SECTION_NODE, isText } from '../../model/tree.js';

function mergeRun(run: readonly CharacterData[], document: Document): void {
	const sections: Section[] = run.map(({ nodeType, data }) => ({
		isCdata: nodeType === CDATA_SECTION_NODE,
		data,
	}));
	const text = document.createTextNode(sections.map(({ data }) => data).join(''));
	keepSections(text, sections);
	if (text.data !== '') run[0].before(text);
	for (const node of run) node.remove();
}

/** The data model has one text node where a DOM has CDATA sections; it remembers their bounds. */
export function mergeCdataSections(root: Node): void {
	const document = root.ownerDocument ?? (root as Document);
	const pending = [root];
	for (let parent = pending.pop(); parent !== undefined; parent = pending.pop()) {
		let run: CharacterData[] = [];
		for (const child of [...parent.childNodes, undefined]) {
			if (child !== undefined && isText(child.nodeType)) {
				run.push(child as CharacterData);
				continue;
			}
			if (run.some(({ nodeType }) => nodeType === CDATA_SECTION_NODE)) mergeRun(run, document);
			run = [];
			if (child?.firstChild) pending.push(child);
		}
	}
}
