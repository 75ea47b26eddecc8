import type { QueryNode } from '../../../query/nodes/node.js';
import { isWhitespace } from '../../../src/model/characters.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import { resolveOptions } from '../../../src/parameters/resolve.js';
import type { Policy } from '../../../src/settings.js';
import type { InputDocument } from '../../input/document.js';
import type { MarkupSource } from '../../input/markup.js';
import { fileFormOf } from '../../reformat/file-form.js';
import { joinParts } from '../../reformat/parts.js';
import { refusal } from '../refusals.js';
import { xmlDialect } from './dialect.js';
import { MarkupEditor } from './editor.js';

/** The one element, or the document of one, that can take a file's place. */
export function requireOneRoot(root: QueryNode, name: string): void {
	const content = root.kind === DOCUMENT_NODE ? root.children : [root];
	const hasText = content.some(
		(node) => node.kind === TEXT_NODE && !isWhitespace(node.stringValue),
	);
	if (hasText || content.filter(({ kind }) => kind === ELEMENT_NODE).length !== 1) {
		throw refusal(name, 'must have one element at the top, and no text');
	}
}

/** `indents` says whether new content is to follow the indentation of the file. */
export function editXml(
	file: InputDocument,
	source: MarkupSource,
	result: QueryNode,
	policy: Policy,
	indents: boolean,
): string {
	requireOneRoot(result, file.name);
	const options = resolveOptions(fileFormOf(file, {}), policy);
	const editor = new MarkupEditor(source, file.name, xmlDialect(source, options), options, indents);
	return joinParts(() => editor.document(result));
}
