// Edits of pages. HTML cannot spell every tree, so the result is read again before it replaces a file.

import type { BuiltNode } from '../../../query/nodes/built-node.js';
import { ANY_NODE, ELEMENTS } from '../../../query/nodes/filters.js';
import type { QueryNode } from '../../../query/nodes/node.js';
import { TableNode } from '../../../query/nodes/table/table-node.js';
import { quote } from '../../../src/errors.js';
import { standardEntity } from '../../../src/input/xml/standard-entities.js';
import {
	createHtmlCheck,
	createHtmlTextEscaper,
} from '../../../src/markup/emitters/html-escaping.js';
import type { MarkupHandler } from '../../../src/markup/events.js';
import {
	FOREIGN_ROOTS,
	isVoidElement,
	LITERAL_TEXT_ELEMENTS,
	NEWLINE_DROPPING_ELEMENTS,
	RAW_TEXT_ELEMENTS,
} from '../../../src/markup/html-facts.js';
import { type TreeEvent, TreeReader } from '../../../src/markup/tree-reader.js';
import { collapseWhitespace, withLineFeeds } from '../../../src/model/characters.js';
import { lexicalName, XHTML_NAMESPACE } from '../../../src/model/names.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import { type OutputOptions, resolveOptions } from '../../../src/parameters/resolve.js';
import { type Policy, resolvePolicy } from '../../../src/settings.js';
import type { InputDocument, PageFile } from '../../input/document.js';
import type { MarkupSource } from '../../input/markup.js';
import { platform } from '../../platform.js';
import { fileFormOf } from '../../reformat/file-form.js';
import { joinParts } from '../../reformat/parts.js';
import { withText } from '../../reformat/stray-bytes.js';
import { refusal } from '../refusals.js';
import { type Dialect, keepsSpace, OUTERMOST } from './dialect.js';
import { MarkupEditor } from './editor.js';
import { indentUnitOf } from './layout.js';
import { respell } from './spelling.js';
import { requireOneRoot } from './xml.js';

const isHtml = ({ namespaceURI }: QueryNode): boolean =>
	namespaceURI === '' || namespaceURI === XHTML_NAMESPACE;

/** A new element is in no namespace, but a browser takes one within these for SVG or MathML. */
function isForeign(element: QueryNode): boolean {
	for (let node: QueryNode | null = element; node?.kind === ELEMENT_NODE; node = node.parent) {
		if (!isHtml(node) || FOREIGN_ROOTS.has(node.localName))
			return node === element || node.localName !== 'foreignObject';
		if (node instanceof TableNode || (node as BuiltNode).original) break;
	}
	return false;
}

function htmlDialect(options: OutputOptions, closesAll: boolean): Dialect {
	const escapeText = createHtmlTextEscaper(options);
	const checkRaw = createHtmlCheck(options, 'a script or a style');
	const withLineEnds = (text: string): string => text.replaceAll('\n', options.lineEnding);
	const read = (text: string): string =>
		withLineFeeds(text).replace(/&(#?\w+);/g, (reference, name) => {
			const code = name[0] === '#' ? Number(`0${name.slice(1)}`) : Number.NaN;
			return code > 0 && code <= 0x10ffff
				? String.fromCodePoint(code)
				: (standardEntity(name) ?? reference);
		});
	return {
		isHtml: true,
		closesAll,
		text(value, old, parent) {
			const { localName } = parent;
			const isRaw = RAW_TEXT_ELEMENTS.has(localName) || LITERAL_TEXT_ELEMENTS.has(localName);
			if (isRaw && !isForeign(parent)) return withLineEnds(checkRaw(value));
			return respell(value, old, read, (text) => withLineEnds(escapeText(text)));
		},
		attribute: (value, old, quote) =>
			respell(value, old, read, (text) =>
				escapeText(text).replaceAll(quote, quote === '"' ? '&quot;' : '&#39;'),
			),
		closings(element, name, slash, endTag) {
			const first = NEWLINE_DROPPING_ELEMENTS.has(element.localName)
				? element.child(ANY_NODE, false)
				: null;
			// A browser drops a line break that follows such a tag.
			const needsBreak =
				first?.kind === TEXT_NODE && first.stringValue[0] === '\n' && !/[\r\n]$/.test(slash ?? '');
			if (needsBreak) return [(slash || '>') + options.lineEnding, `</${name}${endTag ?? '>'}`];

			if (endTag !== undefined) return [slash || '>', `</${name}${endTag}`];
			if (isForeign(element)) {
				if (element.parts.length === 0 && (slash ?? '/>').endsWith('/>'))
					return [slash ?? '/>', ''];
				if (slash?.endsWith('/>')) return ['>', `</${name}>`];
			} else if (isVoidElement(name.toLowerCase(), true)) return [slash || '>', ''];
			const staysOpen =
				slash !== undefined && (!closesAll || slash === '' || OUTERMOST.test(element.localName));
			return [slash || '>', staysOpen ? '' : `</${name}>`];
		},
	};
}

/** What a browser would show or run of a tree, a step at a time. Layout between tags does not count. */
function* stepsOf(root: QueryNode): Generator<string> {
	const options = resolveOptions(
		{},
		resolvePolicy({ limits: { depth: Number.POSITIVE_INFINITY } }),
	);
	const reader = new TreeReader(root.node, root.tree, options);
	const open: string[] = [];
	let exact = 0;
	let text = '';
	const batch: TreeEvent[] = [];
	const comments: string[] = [];
	const handler = {
		comment: (data: string) => comments.push(`<!--${data}-->`),
		processingInstruction: (target: string) => comments.push(`<?${target}?>`),
	};
	while (reader.read(batch, 1) === 1) {
		const [event] = batch;
		if (typeof event === 'string') text += event;
		else if (typeof event === 'function') event(handler as unknown as MarkupHandler);
		else {
			const shown = exact > 0 ? text : collapseWhitespace(text);
			if (shown !== '') yield quote(shown.slice(0, 40)) + shown.slice(40).replace(/^./s, '\0$&');
			text = '';
			yield* comments.splice(0).sort();
			if (event === null) {
				const localName = open.pop() as string;
				if (keepsSpace({ localName })) exact--;
				yield `</${localName}>`;
			} else {
				const localName = event.localName.toLowerCase();
				if (keepsSpace({ localName })) exact++;
				open.push(localName);
				const attributes = event.attributes.map(
					(one) => `${lexicalName(one).toLowerCase()}=${one.value}`,
				);
				yield `<${localName}>\0${attributes.sort().join('\0')}`;
			}
		}
	}
	yield* comments;
}

/** Undefined if there is none. */
function firstDifference(meant: QueryNode, read: QueryNode): string | undefined {
	const found = stepsOf(read);
	const shown = (step: string | undefined): string => step?.split('\0')[0] ?? 'nothing';
	for (const step of stepsOf(meant)) {
		const { value } = found.next();
		if (value !== step)
			return `${shown(value)} where the query has ${shown(step) === shown(value) ? 'another one' : shown(step)}`;
	}
	return undefined;
}

export function editPage(
	file: PageFile,
	source: MarkupSource,
	result: QueryNode,
	policy: Policy,
	indents: boolean,
	replaces: boolean,
): InputDocument {
	requireOneRoot([result], file.source);
	// A page in ASCII that names no encoding is read in whichever a browser guesses, so it stays in ASCII.
	const staysAscii =
		platform.isAscii(file.bytes) &&
		!/\b(?:charset|encoding)\s*=/i.test(file.text) &&
		file.charset.name === 'utf-8';
	const options = resolveOptions(
		{ ...fileFormOf(file, {}), method: 'html', ...(staysAscii && { encoding: 'US-ASCII' }) },
		policy,
	);
	let difference: string | undefined;
	for (const closesAll of [false, true]) {
		const editor = new MarkupEditor(
			source,
			file.source,
			htmlDialect(options, closesAll),
			options,
			indents,
			indentUnitOf(source),
		);
		const edited = withText(
			file,
			joinParts(() => editor.document(result)),
		);
		const read = file.readAgain(edited.bytes);
		difference = firstDifference(
			result,
			result.kind === DOCUMENT_NODE ? read : (read.child(ELEMENTS, false) as QueryNode),
		);
		if (difference === undefined || (closesAll && !replaces)) return edited;
	}
	throw refusal(
		file.source,
		`is a tree that HTML cannot spell: a browser would read ${difference}`,
	);
}
