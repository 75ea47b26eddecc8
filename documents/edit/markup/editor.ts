// Writes what a query has made of an XML file or a page, with all that it has not touched as it was typed.

import { ownTree, type QueryNode } from '../../../query/nodes/node.js';
import { EMPTY_CDATA_ROW } from '../../../query/nodes/table/table.js';
import type { TableNode } from '../../../query/nodes/table/table-node.js';
import { attempt } from '../../../query/plans/variables.js';
import { tooDeep } from '../../../src/limits.js';
import { createMarkupCheck } from '../../../src/markup/emitters/xml-escaping.js';
import { isPreserving } from '../../../src/markup/name-tests.js';
import { serializeItems } from '../../../src/methods/index.js';
import { ancestorsOf } from '../../../src/model/ancestry.js';
import { isWhitespace, withLineFeeds } from '../../../src/model/characters.js';
import type { Item } from '../../../src/model/items.js';
import {
	COMMENT_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	inScopeNamespaces,
	TEXT_NODE,
} from '../../../src/model/tree.js';
import { toText } from '../../../src/output/destinations.js';
import type { OutputOptions } from '../../../src/parameters/resolve.js';
import type { MarkupSource, Written } from '../../input/markup.js';
import type { Source } from '../../input/source.js';
import { hasLineBreak, marginOf, type Part } from '../../reformat/parts.js';
import { type Likeness, pairUp } from '../pairing.js';
import { type Child, ChildMatcher, isText, isUntouched, Kept } from './children.js';
import { type Dialect, keepsSpace } from './dialect.js';
import { type Lines, layOut, withCommentsOnTheirLines } from './layout.js';
import {
	AttributeEditor,
	bindingsOf,
	declarationName,
	type Namespaces,
	NO_NAMESPACES,
	oldTagAt,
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

/** The children of an element, and for each new one but text the index of its old one, or -1. */
interface Content {
	readonly element: QueryNode;
	readonly old: number | undefined;
	readonly news: readonly Child[];
	readonly olds: readonly Written[];
	readonly gaps: readonly string[];
	readonly pairs: readonly number[];
}

const kindOf = ({ kind, nodeName }: QueryNode): string => `${kind} ${nodeName}`;

const spaceOf = ({ attributes }: QueryNode): string | undefined =>
	attributes.find(({ nodeName }) => nodeName === 'xml:space')?.stringValue;

/** Undefined if it has a reference that is not read, and so is like no other. */
function contentOf(node: QueryNode): string | undefined {
	return attempt(() =>
		[kindOf(node), ...[...node.attributes, node].map((one) => one.stringValue)].join('\0'),
	);
}

export class MarkupEditor {
	private readonly lines: Lines;
	private readonly checkName: (name: string) => string;
	private readonly attributes: AttributeEditor;
	private readonly matcher: ChildMatcher;

	/** `indents` says whether new content is to follow the indentation of the file, whose `unit` that is. */
	constructor(
		private readonly source: MarkupSource,
		private readonly input: Source,
		private readonly dialect: Dialect,
		private readonly options: OutputOptions,
		private readonly indents: boolean,
		unit: string | undefined,
	) {
		this.checkName = createMarkupCheck(options, 'a name');
		this.attributes = new AttributeEditor(source, dialect, this.checkName);
		this.matcher = new ChildMatcher(source, input.name, dialect.closesAll, (nodes) =>
			this.serialized(nodes),
		);
		this.lines = { ending: options.lineEnding, unit };
	}

	/** The doctype stays where it is, and so do the comments around a root that an element replaces. */
	document(result: QueryNode): Part[] {
		const { source } = this;
		const { text, table } = source;
		const olds = source.childrenOf(0);
		const gaps = source.gapsOf(0, olds);
		const rootAt = olds.findIndex(({ row }) => table.kinds[row] === ELEMENT_NODE);
		const isDocument = result.kind === DOCUMENT_NODE;
		const news = isDocument ? result.children.filter(({ kind }) => kind !== TEXT_NODE) : [result];
		const pairs = this.pair(news, olds, [contentOf, ({ kind }) => kind]);
		const entries = news.map((node, index): [QueryNode | undefined, number] => [
			node,
			pairs[index],
		]);
		for (const [index, { row }] of olds.entries()) {
			if (index === rootAt || (isDocument && table.kinds[row] !== DOCUMENT_TYPE_NODE)) continue;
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
			return [gap, node ? this.child(node, old, place) : text.slice(old.start, old.end)];
		});
		return [text.slice(0, source.offsets.contentStarts[0]), ...parts, gaps[olds.length]];
	}

	/** For a node that takes the place of a streamed record, or stands beside that. */
	inPlaceOf(
		record: TableNode,
		node: QueryNode,
		isPaired: boolean,
		margin: string | undefined,
	): Part {
		const ancestors = [...ancestorsOf(record)]
			.filter(({ nodeType }) => nodeType === ELEMENT_NODE)
			.reverse() as QueryNode[];
		const namespaces = new Map([
			...NO_NAMESPACES,
			...ancestors.flatMap((one) => [...bindingsOf(one)]),
		]);
		const preservesSpace = ancestors.reduce(
			(inherited, one) => isPreserving(spaceOf(one), inherited),
			false,
		);
		const place = {
			namespaces,
			margin,
			preservesSpace,
			depth: ancestors.length + 1,
			isMoved: false,
		};
		if (node.kind === TEXT_NODE) return this.dialect.text(node.stringValue, '', record);
		return this.child(node, isPaired ? this.source.written(record.row) : undefined, place);
	}

	/** By identity, and then by each of the likenesses. */
	private pair(
		news: readonly Child[],
		olds: readonly Written[],
		likenesses: readonly ((node: QueryNode) => unknown)[],
	): number[] {
		const { source } = this;
		return pairUp(news, olds, [
			[(child) => (child instanceof Kept ? child.row : source.rowOf(child)), ({ row }) => row],
			...likenesses.map(
				(of): Likeness<Child, Written> => [
					(child) => (child instanceof Kept ? undefined : of(child)),
					({ row }) => of(source.nodeAt(row)),
				],
			),
		]);
	}

	private child(node: Child, paired: Written | undefined, place: Place): Part {
		const { source } = this;
		if (node instanceof Kept) return source.text.slice(node.start, node.end);
		const own = source.rowOf(node);
		const isMoved = own !== undefined && own !== paired?.row && source.isWritten(own);
		const old = isMoved ? source.written(own) : paired;
		const was = old && source.nodeAt(old.row);
		if (node.kind === ELEMENT_NODE) {
			const row = was?.kind === ELEMENT_NODE ? was.row : undefined;
			return () => this.element(node, row, isMoved ? { ...place, isMoved } : place);
		}
		const isSame = was && kindOf(was) === kindOf(node) && was.stringValue === node.stringValue;
		return isSame ? source.text.slice(old.start, old.end) : this.serialized([node]);
	}

	private serialized(items: readonly Item[]): string {
		return toText(() => serializeItems(items, this.options), this.options);
	}

	private bindingsAt(element: QueryNode, depth: number): Namespaces {
		if (this.dialect.isHtml) return new Map();
		const bindings = bindingsOf(element);
		for (const [prefix, uri] of depth === 1 ? inScopeNamespaces(element.node, element.tree) : []) {
			if (uri !== '' && prefix !== 'xml') bindings.set(declarationName(prefix), uri);
		}
		return bindings;
	}

	private element(element: QueryNode, old: number | undefined, place: Place): Part[] {
		const { source, dialect } = this;
		const { depth } = this.options.limits;
		if (place.depth > depth) throw tooDeep('The tree', depth);
		const bindings = this.bindingsAt(element, place.depth);
		const tag = old === undefined ? undefined : oldTagAt(old, source);
		const isSameName = old !== undefined && source.nodeAt(old).nodeName === element.nodeName;
		const name = (isSameName && tag?.name) || this.checkName(element.nodeName);
		const inherited = this.withDefaults(element, place.namespaces);
		const attributes = this.attributes.write(element, bindings, inherited, tag, isSameName);
		const oldEnd =
			old === undefined
				? ''
				: source.text.slice(source.offsets.contentEnds[old], source.offsets.ends[old]);
		const [, endName, afterName] = /^<\/([^\s/>]*)(.*)/s.exec(oldEnd) ?? [];
		const slash = isSameName || !dialect.isHtml ? tag?.closing : undefined;
		const [closing, endTag] = dialect.closings(
			element,
			(isSameName && endName) || name,
			slash,
			afterName,
		);
		const isLeftOut = isSameName && tag?.name === '' && attributes === '';

		const isKnown = [...bindings].every(([prefix, uri]) => inherited.get(prefix) === uri);
		const inner = {
			...place,
			namespaces: isKnown ? inherited : new Map([...inherited, ...bindings]),
			preservesSpace:
				isPreserving(spaceOf(element), place.preservesSpace) ||
				(dialect.isHtml && keepsSpace(element)),
			depth: place.depth + 1,
		};
		return [
			isLeftOut ? '' : `<${name}${attributes}${closing}`,
			() => this.content(element, old, inner),
			endTag,
		];
	}

	/** The namespaces that an element has unless it says otherwise. The DTD may give it other attributes too. */
	private withDefaults({ nodeName, attributes }: QueryNode, inherited: Namespaces): Namespaces {
		let namespaces = inherited;
		for (const [{ text: name, declares }, value] of this.source.defaultsOf(nodeName)) {
			if (declares !== undefined) namespaces = new Map(namespaces).set(name, value);
			else if (!attributes.some((one) => one.nodeName === name))
				this.input.notices.warn(
					`The DTD of ${this.input.name} gives ${nodeName} the attribute ${name} by default, so it is there when the file is read again.`,
				);
		}
		return namespaces;
	}

	/** Whether the text of an old element's content would mean the same at a place. */
	private meansTheSame(old: number, { namespaces, isMoved }: Place): boolean {
		if (isMoved || this.dialect.isHtml) return !isMoved;
		const inScope = new Map([['', ''], ...inScopeNamespaces(this.source.nodeAt(old), ownTree)]);
		return [...inScope].every(
			([prefix, uri]) => prefix === 'xml' || namespaces.get(declarationName(prefix)) === uri,
		);
	}

	private content(element: QueryNode, old: number | undefined, place: Place): Iterable<Part> {
		const { news, olds } = this.matcher.match(element, old, () =>
			this.meansTheSame(old as number, place),
		);
		const gaps = old === undefined ? [''] : this.source.gapsOf(old, olds);
		const markup = news.filter((child) => !isText(child));
		const pairs = this.pair(markup, olds, olds.length > 1 ? [contentOf, kindOf] : [kindOf]);
		const content = { element, old, news, olds, gaps, pairs };
		if (!this.takesLines(content, place)) return this.exactly(content, place);
		const closing = gaps[gaps.length - 1];
		const staysPut = !place.isMoved && (hasLineBreak(closing) || this.dialect.isHtml);
		const margin = staysPut && hasLineBreak(closing) ? marginOf(closing) : (place.margin ?? '');
		const isComment = ({ row }: Written): boolean => this.source.table.kinds[row] === COMMENT_NODE;
		const order = withCommentsOnTheirLines(pairs, gaps, (index) => isComment(olds[index]));
		const laidOut = layOut(
			order.map((index) => pairs[index]),
			gaps,
			margin,
			this.lines,
		);
		const parts = order.flatMap((index, at): Part[] => {
			const gap = laidOut[at];
			return [
				gap,
				this.child(markup[index], olds[pairs[index]], {
					...place,
					margin: hasLineBreak(gap) ? marginOf(gap) : undefined,
				}),
			];
		});
		return [...parts, laidOut[markup.length]];
	}

	/** Whether its children get a line each, as in the file. Whitespace that the query has set is kept. */
	private takesLines({ element, old, news, gaps }: Content, place: Place): boolean {
		if (!this.indents || place.preservesSpace || !gaps.every(isWhitespace)) return false;
		if (news.some((child) => child instanceof Kept && child.isMixed)) return false;
		const space = news.map((child) => (isText(child) ? child.stringValue : '')).join('');
		const hasElements = news.some((child) => child instanceof Kept || child.kind === ELEMENT_NODE);
		if (gaps.some(hasLineBreak)) {
			if (this.dialect.isHtml) return isWhitespace(space) && hasElements;
			const isRebuilt = this.source.rowOf(element) !== old && space === '' && hasElements;
			return isRebuilt || space === gaps.map(withLineFeeds).join('');
		}
		// In a page, whitespace between inline elements is seen.
		if (this.dialect.isHtml) return false;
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

	/** `was` is the text that stood there. */
	private text(node: QueryNode, was: string, { element, old }: Content): string {
		const { source } = this;
		const row = isUntouched(node) ? source.rowOf(node) : undefined;
		const isInPlace = row !== undefined && source.table.parents[row] === old;
		return (
			(isInPlace ? source.spellingOf(row) : undefined) ??
			this.dialect.text(node.stringValue, was, element)
		);
	}

	/** Each stretch between two children that have stayed is spelt after the gaps that were there. */
	private exactly(content: Content, place: Place): Part[] {
		const { old, news, olds, gaps, pairs } = content;
		const { table } = this.source;
		const parts: Part[] = [];
		let stretch: Child[] = [];
		let previous = -1;
		const hadNoText = (next: number): boolean => {
			const after =
				previous < 0 ? table.contentOf(old as number) : table.endOf(olds[previous].lastRow);
			const end = olds[next]?.row ?? table.endOf(old as number);
			return after === end || (after + 1 === end && table.kinds[after] === EMPTY_CDATA_ROW);
		};
		const endStretch = (next: number): void => {
			const was = next > previous ? gaps.slice(previous + 1, next + 1).join('') : '';
			// Such a gap has what makes no node: an empty section or entity, or a tag that a browser drops.
			const staysAsItIs =
				was !== '' && next === previous + 1 && !stretch.some(isText) && hadNoText(next);
			if (staysAsItIs) parts.push(was);
			for (const node of stretch) {
				parts.push(
					isText(node)
						? this.text(node, was, content)
						: this.child(node, undefined, { ...place, margin: undefined }),
				);
			}
			[stretch, previous] = [[], next];
		};
		let count = 0;
		for (const child of news) {
			const paired = isText(child) ? -1 : pairs[count++];
			if (paired < 0) stretch.push(child);
			else {
				const gap = isText(stretch.at(-1)) ? gaps[paired] : '';
				const margin = hasLineBreak(gap) && isWhitespace(gap) ? marginOf(gap) : undefined;
				endStretch(paired);
				parts.push(this.child(child, olds[paired], { ...place, margin }));
			}
		}
		endStretch(olds.length);
		return parts;
	}
}
