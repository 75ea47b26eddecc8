// Writes what a query has made of an XML file, with all that it has not touched as it was typed.

import type { CharacterData, Document, Element, Node } from 'slimdom';
import type { QueryNode } from '../../../query/nodes/node.js';
import { tooDeep } from '../../../src/limits.js';
import { createMarkupCheck } from '../../../src/markup/emitters/xml-escaping.js';
import { isPreserving } from '../../../src/markup/name-tests.js';
import { serializeItems } from '../../../src/methods/index.js';
import { isWhitespace, withLineFeeds } from '../../../src/model/characters.js';
import { type Item, NodeItem } from '../../../src/model/items.js';
import {
	DOCUMENT_NODE,
	domTree,
	ELEMENT_NODE,
	inScopeNamespaces,
	stringValueOfNode,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../../../src/model/tree.js';
import { toText } from '../../../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../../../src/parameters/resolve.js';
import type { Policy } from '../../../src/settings.js';
import type { InputDocument } from '../../input/document.js';
import { fileFormOf } from '../../reformat/file-form.js';
import { hasLineBreak, joinParts, marginOf, type Part } from '../../reformat/parts.js';
import { readXmlSource, type Written, type XmlSource } from '../../reformat/xml-source.js';
import { type Likeness, pairUp } from '../pairing.js';
import { refusal } from '../refusals.js';
import { type Lines, layOut } from './layout.js';
import { Speller } from './spelling.js';
import {
	bindingsOf,
	declarationName,
	type Namespaces,
	NO_NAMESPACES,
	writeAttributes,
} from './start-tags.js';

/** Where a node is written. */
interface Place {
	readonly namespaces: Namespaces;
	/** Of its line; undefined if it has none of its own. */
	readonly margin: string | undefined;
	readonly preservesSpace: boolean;
	readonly depth: number;
	/** It is, or lies within, a node that does not stand where it stood. */
	readonly isMoved: boolean;
}

const isMarkup = ({ kind }: QueryNode): boolean => kind !== TEXT_NODE;
const kindOf = ({ nodeType, nodeName, target }: TreeNode): string =>
	`${nodeType} ${nodeType === ELEMENT_NODE ? nodeName : target}`;

function contentOf(node: TreeNode, tree: Tree): string {
	const attributes = node.nodeType === ELEMENT_NODE ? Array.from(tree.attributes(node)) : [];
	const values = attributes
		.filter(({ prefix, localName }) => prefix !== 'xmlns' && localName !== 'xmlns')
		.map(tree.data);
	return [kindOf(node), ...values, stringValueOfNode(node, tree)].join('\0');
}

const IDENTITY: Likeness<QueryNode, Written> = [({ source }) => source, ({ node }) => node];
const CONTENT: Likeness<QueryNode, Written> = [
	({ node, tree }) => contentOf(node, tree),
	({ node }) => contentOf(node, domTree),
];
const KIND: Likeness<QueryNode, Written> = [kindOf, ({ node }) => kindOf(node)];

class XmlEditor {
	private readonly speller: Speller;
	private readonly lines: Lines;
	private readonly checkName: (name: string) => string;
	private bySource: Map<TreeNode | undefined, Written> | undefined = undefined;

	constructor(
		private readonly source: XmlSource,
		private readonly options: OutputOptions,
		private readonly indents: boolean,
	) {
		this.speller = new Speller(source.entities, options);
		this.checkName = createMarkupCheck(options, 'a name');
		const root = source.document.children.find(
			({ node }) => node.nodeType === ELEMENT_NODE,
		) as Written;
		const gaps = source.gapsOf(root);
		const line = gaps.every(isWhitespace) ? gaps.slice(0, -1).find(hasLineBreak) : undefined;
		const unit = line && marginOf(line).replace(marginOf(gaps[gaps.length - 1]), '');
		this.lines = {
			ending: options.lineEnding,
			unit: unit ?? (gaps.length === 1 && hasLineBreak(gaps[0]) ? '  ' : undefined),
		};
	}

	/** The doctype stays where it is, and so do the comments around a root that an element replaces. */
	document(result: QueryNode): Part[] {
		const { text, document, gapsOf } = this.source;
		const olds = document.children;
		const gaps = gapsOf(document);
		const rootAt = olds.findIndex(({ node }) => node.nodeType === ELEMENT_NODE);
		const news = result.kind === DOCUMENT_NODE ? result.children.filter(isMarkup) : [result];
		const pairs = pairUp(news, olds, [
			IDENTITY,
			CONTENT,
			[({ kind }) => kind, ({ node }) => node.nodeType],
		]);
		const entries = news.map((node, index): [QueryNode | undefined, number] => [
			node,
			pairs[index],
		]);
		for (const [index, { node }] of olds.entries()) {
			if (
				index === rootAt ||
				(result.kind === DOCUMENT_NODE && node !== (document.node as Document).doctype)
			)
				continue;
			const at = entries.findIndex(
				([one, paired]) => paired > index || (one?.kind === ELEMENT_NODE && index < rootAt),
			);
			entries.splice(at < 0 ? entries.length : at, 0, [undefined, index]);
		}
		const parts = entries.flatMap(([node, paired], index): Part[] => {
			const old: Written | undefined = olds[paired];
			const gap = index === 0 ? gaps[0] : paired > 0 ? gaps[paired] : this.lines.ending;
			const place = {
				namespaces: NO_NAMESPACES,
				margin: marginOf(gap),
				preservesSpace: false,
				depth: 1,
				isMoved: false,
			};
			return [gap, node ? this.node(node, old, place) : text.slice(old.start, old.end)];
		});
		return [text.slice(0, document.contentStart), ...parts, gaps[olds.length]];
	}

	/** Where a node stands in the file, whatever its parent has become. */
	private writtenOf({ source }: QueryNode): Written | undefined {
		if (this.bySource === undefined) {
			const all = [this.source.document];
			for (const { children } of all) for (const child of children) all.push(child);
			this.bySource = new Map(all.map((written) => [written.node, written]));
		}
		return this.bySource.get(source);
	}

	private node(node: QueryNode, paired: Written | undefined, place: Place): Part {
		const isOwnPair = node.source === undefined || node.source === paired?.node;
		const moved = isOwnPair ? undefined : this.writtenOf(node);
		const old = moved ?? paired;
		if (node.kind === ELEMENT_NODE)
			return () => this.element(node, old, moved ? { ...place, isMoved: true } : place);
		const isSame =
			old &&
			kindOf(old.node) === kindOf(node) &&
			(old.node as CharacterData).data === node.stringValue;
		return isSame ? this.source.text.slice(old.start, old.end) : this.serialized([node]);
	}

	private serialized(items: readonly Item[]): string {
		return toText(() => serializeItems(items, this.options), this.options);
	}

	private element(element: QueryNode, old: Written | undefined, place: Place): Part[] {
		const { text } = this.source;
		const { depth } = this.options.limits;
		if (place.depth > depth) throw tooDeep('The tree', depth);
		const bindings = bindingsOf(element);
		if (place.depth === 1) {
			for (const [prefix, uri] of inScopeNamespaces(element.node, element.tree)) {
				if (uri !== '' && prefix !== 'xml') bindings.set(declarationName(prefix), uri);
			}
		}
		const name = this.checkName(element.nodeName);
		const tag = old && {
			text: text.slice(old.start, old.contentStart),
			element: old.node as Element,
		};
		const start = `<${name}${writeAttributes(element, bindings, place.namespaces, tag, this.speller, this.checkName)}`;
		const hasEndTag = old !== undefined && old.contentEnd < old.end;
		if (!hasEndTag && element.children.length === 0) return [`${start}/>`];

		const isKnown = [...bindings].every(([prefix, uri]) => place.namespaces.get(prefix) === uri);
		const space = element.attributes.find(({ nodeName }) => nodeName === 'xml:space')?.stringValue;
		const inner = {
			...place,
			namespaces: isKnown ? place.namespaces : new Map([...place.namespaces, ...bindings]),
			preservesSpace: isPreserving(space, place.preservesSpace),
			depth: place.depth + 1,
		};
		const closing = hasEndTag
			? text.slice(old.contentEnd + `</${old.node.nodeName}`.length, old.end)
			: '>';
		// The space of "<a />" belongs to its slash.
		return [
			`${hasEndTag ? start : start.trimEnd()}>`,
			...this.content(element, old, inner),
			`</${name}${closing}`,
		];
	}

	private content(element: QueryNode, old: Written | undefined, place: Place): Part[] {
		const news = element.children.filter(isMarkup);
		const olds = old?.children ?? [];
		const gaps = old ? this.source.gapsOf(old) : [''];
		const pairs = pairUp(
			news,
			olds,
			olds.length > 1 ? [IDENTITY, CONTENT, KIND] : [IDENTITY, KIND],
		);
		if (!this.takesLines(element, old, gaps, place))
			return this.exactly(element, pairs, old, gaps, place);
		const closing = gaps[gaps.length - 1];
		const staysPut = !place.isMoved && hasLineBreak(closing);
		const margin = staysPut ? marginOf(closing) : (place.margin ?? '');
		const laidOut = layOut(pairs, gaps, margin, this.lines);
		const parts = news.flatMap((node, index): Part[] => {
			const gap = laidOut[index];
			const own = { ...place, margin: hasLineBreak(gap) ? marginOf(gap) : undefined };
			return [gap, this.node(node, olds[pairs[index]], own)];
		});
		return [...parts, laidOut[news.length]];
	}

	/** Whether its children get a line each, as in the file. Whitespace that the query has set is kept. */
	private takesLines(
		element: QueryNode,
		old: Written | undefined,
		gaps: readonly string[],
		place: Place,
	): boolean {
		const { children, source } = element;
		if (!this.indents || place.preservesSpace || !gaps.every(isWhitespace)) return false;
		const space = children
			.filter((child) => !isMarkup(child))
			.map((text) => text.stringValue)
			.join('');
		const hasElements = children.some(({ kind }) => kind === ELEMENT_NODE);
		if (gaps.some(hasLineBreak)) {
			const isRebuilt = source !== old?.node && space === '' && hasElements;
			return isRebuilt || space === gaps.map(withLineFeeds).join('');
		}
		const wasEmpty = gaps.length === 1 && gaps[0] === '';
		const isIndented = place.margin !== undefined && this.lines.unit !== undefined;
		return (
			wasEmpty &&
			isIndented &&
			hasElements &&
			isWhitespace(space) &&
			(space === '' || old === undefined)
		);
	}

	/** Each stretch between two children that have stayed is spelt after the gaps that were there. */
	private exactly(
		element: QueryNode,
		pairs: readonly number[],
		old: Written | undefined,
		gaps: readonly string[],
		place: Place,
	): Part[] {
		const olds = old?.children ?? [];
		const parts: Part[] = [];
		let stretch: QueryNode[] = [];
		let previous = -1;
		const endStretch = (next: number): void => {
			const was = next > previous ? gaps.slice(previous + 1, next + 1).join('') : '';
			if (
				stretch.some(isMarkup) &&
				was.includes('&') &&
				this.isAsBefore(stretch, old as Written, previous, next)
			)
				parts.push(was);
			else if (stretch.length === 0)
				parts.push(next === previous + 1 ? this.speller.text('', was) : '');
			else
				for (const node of stretch) {
					parts.push(
						isMarkup(node)
							? this.node(node, undefined, { ...place, margin: undefined })
							: this.speller.text(node.stringValue, was),
					);
				}
			[stretch, previous] = [[], next];
		};
		let count = 0;
		for (const child of element.children) {
			const paired = isMarkup(child) ? pairs[count++] : -1;
			if (paired < 0) stretch.push(child);
			else {
				const last = stretch.at(-1);
				const gap = last && !isMarkup(last) ? last.stringValue : '';
				const margin = hasLineBreak(gap) && isWhitespace(gap) ? marginOf(gap) : undefined;
				endStretch(paired);
				parts.push(this.node(child, olds[paired], { ...place, margin }));
			}
		}
		endStretch(olds.length);
		return parts;
	}

	/** Whether the nodes are those that the text and entities between two old children gave. */
	private isAsBefore(
		nodes: readonly QueryNode[],
		{ node, children }: Written,
		previous: number,
		next: number,
	): boolean {
		const dropped = new Set(children.slice(previous + 1, next).map((child) => child.node));
		const before: Item[] = [];
		let one: Node | null = previous < 0 ? node.firstChild : children[previous].node.nextSibling;
		for (; one !== null && one !== children[next]?.node; one = one.nextSibling) {
			if (!dropped.has(one)) before.push(new NodeItem(one, domTree));
		}
		return this.serialized(before) === this.serialized(nodes);
	}
}

/** `indents` says whether new content is to follow the indentation of the file. */
export function editXml(
	file: InputDocument,
	original: Item,
	result: NodeItem,
	policy: Policy,
	indents: boolean,
): string {
	const root = result as QueryNode;
	const content = root.kind === DOCUMENT_NODE ? root.children : [root];
	const hasText = content.some((node) => !isMarkup(node) && !isWhitespace(node.stringValue));
	if (hasText || content.filter(({ kind }) => kind === ELEMENT_NODE).length !== 1) {
		throw refusal(file.name, 'must have one element at the top, and no text');
	}
	const source = readXmlSource(file.text, (original as NodeItem).node as Document, policy.limits);
	const editor = new XmlEditor(source, resolveOptions(fileFormOf(file, {}), policy), indents);
	return joinParts(() => editor.document(root));
}
