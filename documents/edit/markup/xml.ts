import type { QueryNode } from '../../../query/nodes/node.js';
import type { Update } from '../../../query/updates/primitives.js';
import { isWhitespace } from '../../../src/model/characters.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import { resolveOptions } from '../../../src/parameters/resolve.js';
import type { Policy } from '../../../src/settings.js';
import type { InputDocument } from '../../input/document.js';
import type { MarkupSource } from '../../input/markup.js';
import type { Source } from '../../input/source.js';
import { fileFormOf } from '../../reformat/file-form.js';
import { joinParts } from '../../reformat/parts.js';
import { refusal } from '../refusals.js';
import { xmlDialect } from './dialect.js';
import { MarkupEditor } from './editor.js';
import { indentUnitOf } from './layout.js';
import { Splicer } from './splices.js';

/** Only one element, or a document of one, can take a file's place. */
export function hasOneRoot(nodes: readonly QueryNode[]): boolean {
	const content = nodes.flatMap((node) => (node.kind === DOCUMENT_NODE ? node.children : node));
	const hasText = content.some(
		(node) => node.kind === TEXT_NODE && !isWhitespace(node.stringValue),
	);
	return !hasText && content.filter(({ kind }) => kind === ELEMENT_NODE).length === 1;
}

export function requireOneRoot(nodes: readonly QueryNode[], source: Source): void {
	if (!hasOneRoot(nodes)) throw refusal(source, 'must have one element at the top, and no text');
}

/** `indents` says whether new content is to follow the indentation of the file. */
export function editXml(
	file: InputDocument,
	source: MarkupSource,
	result: QueryNode,
	policy: Policy,
	indents: boolean,
): string {
	requireOneRoot([result], file.source);
	const options = resolveOptions(fileFormOf(file, {}), policy);
	const editor = new MarkupEditor(
		source,
		file.source,
		xmlDialect(source, options),
		options,
		indents,
		indentUnitOf(source),
	);
	return joinParts(() => editor.document(result));
}

/** Undefined unless the updates need no new tree. */
export function spliceXml(
	file: InputDocument,
	source: MarkupSource,
	updates: readonly Update[],
	policy: Policy,
): string | undefined {
	const options = resolveOptions(fileFormOf(file, {}), policy);
	return new Splicer(source, xmlDialect(source, options), options.lineEnding, true).apply(updates, {
		start: 0,
		end: source.text.length,
	});
}
