// What parse5 needs to build its tree in columns.

import type { html, Token, TreeAdapter, TreeAdapterTypeMap } from 'parse5';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	TEXT_NODE,
} from '../../model/tree.js';
import {
	ATTRIBUTES,
	END,
	END_TAG_START,
	FIRST,
	KIND,
	LAST,
	NEXT,
	PARENT,
	type PageColumns,
	PREVIOUS,
	START,
	TEXT,
} from './page-columns.js';

export type Rows = TreeAdapterTypeMap<
	number,
	number,
	number,
	number,
	number,
	number,
	number,
	number,
	number,
	number
>;

const NOWHERE = { startLine: 0, startCol: 0, startOffset: 0, endLine: 0, endCol: 0, endOffset: 0 };

export function pageAdapter(page: PageColumns): TreeAdapter<Rows> {
	let mode = 'no-quirks' as html.DOCUMENT_MODE;
	let latestText = 0;
	const is =
		(kind: number) =>
		(row: number): row is number =>
			page.get(row, KIND) === kind;

	function addAttributes(element: number, attributes: readonly Token.Attribute[], after = 0): void {
		let last = after;
		for (const { name, value, namespace, prefix } of attributes) {
			const row = page.add(ATTRIBUTE_NODE, value);
			page.setName(row, name, namespace, prefix);
			page.set(last || element, last === 0 ? ATTRIBUTES : NEXT, row);
			last = row;
		}
	}

	function insertText(parent: number, text: string, next = 0): void {
		const previous = next === 0 ? page.get(parent, LAST) : page.get(next, PREVIOUS);
		if (latestText !== 0 && latestText !== previous) page.settleText(latestText);
		const goesOn = page.get(previous, KIND) === TEXT_NODE;
		latestText = goesOn ? previous : page.add(TEXT_NODE, text);
		if (goesOn) page.addText(previous, text);
		else page.insert(parent, latestText, next);
	}

	function place(row: number, column: number, location: Token.Location | null | undefined): void {
		if (!location) return;
		page.set(row, column, location.startOffset + 1);
		page.set(row, column + 1, location.endOffset + 1);
	}

	return {
		createDocument: () => page.add(DOCUMENT_NODE),
		createDocumentFragment: () => page.add(DOCUMENT_NODE),
		createCommentNode: (text) => page.add(COMMENT_NODE, text),
		createTextNode: (text) => page.add(TEXT_NODE, text),
		createElement(name, namespace, attributes) {
			const row = page.add(ELEMENT_NODE);
			page.setName(row, name, namespace);
			addAttributes(row, attributes);
			return row;
		},
		appendChild: (parent, row) => page.insert(parent, row),
		insertBefore: (parent, row, next) => page.insert(parent, row, next),
		detachNode: (row) => page.detach(row),
		insertText,
		insertTextBefore: insertText,
		adoptAttributes(element, attributes) {
			const own = page.listFrom(element, ATTRIBUTES);
			addAttributes(
				element,
				attributes.filter(({ name }) => own.every((row) => page.nameOf(row).name !== name)),
				own.at(-1),
			);
		},
		setTemplateContent: (template, content) => page.set(template, TEXT, content),
		getTemplateContent: (template) => page.get(template, TEXT),
		setDocumentType(document, name, publicId, systemId) {
			page.doctype = { name, publicId, systemId };
			page.insert(document, page.add(DOCUMENT_TYPE_NODE));
		},
		setDocumentMode(_, given) {
			mode = given;
		},
		getDocumentMode: () => mode,
		getFirstChild: (row) => page.get(row, FIRST) || null,
		// Below the document, parse5 asks only in order to find the text that it has just added.
		getChildNodes: (row) =>
			row === 1
				? page.listFrom(row, FIRST)
				: [latestText, page.get(latestText, NEXT)].filter(Boolean),
		getParentNode: (row) => page.get(row, PARENT) || null,
		getAttrList: (element) =>
			page
				.listFrom(element, ATTRIBUTES)
				.map((row) => ({ name: page.nameOf(row).name, value: page.textOf(row) })),
		getTagName: (row) => page.nameOf(row).name,
		getNamespaceURI: (row) =>
			(is(ELEMENT_NODE)(row) ? page.nameOf(row).namespace : undefined) as html.NS,
		getTextNodeContent: (row) => page.textOf(row),
		getCommentNodeContent: (row) => page.textOf(row),
		getDocumentTypeNodeName: () => page.doctype.name,
		getDocumentTypeNodePublicId: () => page.doctype.publicId,
		getDocumentTypeNodeSystemId: () => page.doctype.systemId,
		isTextNode: is(TEXT_NODE),
		isCommentNode: is(COMMENT_NODE),
		isDocumentTypeNode: is(DOCUMENT_TYPE_NODE),
		isElementNode: is(ELEMENT_NODE),
		// parse5 asks only whether there is one, and whether that has an end tag.
		getNodeSourceCodeLocation: (row) =>
			page.get(row, START) === 0
				? null
				: page.get(row, END_TAG_START) === 0
					? NOWHERE
					: { ...NOWHERE, endTag: NOWHERE },
		setNodeSourceCodeLocation(row, location) {
			place(row, START, location);
			for (const attribute of location?.attrs ? page.listFrom(row, ATTRIBUTES) : []) {
				const { name, prefix } = page.nameOf(attribute);
				// As the tokenizer has it, which lowers only ASCII.
				place(
					attribute,
					START,
					location?.attrs?.[
						(prefix ? `${prefix}:${name}` : name).replace(/[A-Z]/g, (letter) =>
							letter.toLowerCase(),
						)
					],
				);
			}
		},
		updateNodeSourceCodeLocation(row, { endTag, endOffset }) {
			if (page.get(row, KIND) === TEXT_NODE) page.set(row, END, (endOffset as number) + 1);
			else place(row, END_TAG_START, endTag);
		},
	};
}
