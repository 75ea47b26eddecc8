// Where each node of a parsed document stands in its text.

import type { Document, Node } from 'slimdom';
import { type Doctype, readDoctype } from '../../src/input/xml/doctype.js';
import type { Limits } from '../../src/limits.js';
import { isText } from '../../src/model/tree.js';

/** A node other than text. What lies between two of them is a gap, and holds the text. */
export interface Written {
	readonly node: Node;
	readonly start: number;
	end: number;
	/** Both are its end if it has no end tag. */
	readonly contentStart: number;
	contentEnd: number;
	readonly children: Written[];
}

export interface XmlSource {
	readonly text: string;
	/** Its content starts after the XML declaration. */
	readonly document: Written;
	readonly entities: Doctype['entities'];
	/** The gap before each child, and then that after the last. */
	gapsOf(parent: Written): string[];
}

export const XML_DECLARATION = /^<\?xml\s[^>]*>/;

/** The text has been parsed, so anything that starts like one of these is one. */
const TOKEN =
	/<!\[CDATA\[[\s\S]*?\]\]>|<!--[\s\S]*?-->|<\?[\s\S]*?\?>|<!DOCTYPE|<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>|&[^#;]+;/g;

const isStartTag = (token: string): boolean => /^<[^!?/]/.test(token) && !token.endsWith('/>');

/** Gives the number of nodes, other than text, that a reference puts beside itself. */
function nodeCounter(entities: Doctype['entities']): (reference: string) => number {
	const counts = new Map<string, number>();
	return function countOf(reference): number {
		let count = counts.get(reference);
		if (count !== undefined) return count;
		count = 0;
		let depth = 0;
		for (const token of entities.get(reference.slice(1, -1))?.match(TOKEN) ?? []) {
			if (token.startsWith('</')) depth--;
			else if (depth === 0 && !token.startsWith('<!['))
				count += token[0] === '&' ? countOf(token) : 1;
			if (isStartTag(token)) depth++;
		}
		counts.set(reference, count);
		return count;
	};
}

export function readXmlSource(text: string, parsed: Document, limits: Limits): XmlSource {
	const doctype = readDoctype(text, limits);
	const entities = doctype?.entities ?? new Map();
	const countOf = nodeCounter(entities);
	const contentStart = XML_DECLARATION.exec(text)?.[0].length ?? 0;
	const document: Written = {
		node: parsed,
		start: 0,
		end: text.length,
		contentStart,
		contentEnd: text.length,
		children: [],
	};
	const open = [{ written: document, next: parsed.firstChild }];
	const takeNode = (): Node => {
		const level = open[open.length - 1];
		let node = level.next as Node;
		while (isText(node.nodeType)) node = node.nextSibling as Node;
		level.next = node.nextSibling;
		return node;
	};

	const tokens = new RegExp(TOKEN);
	tokens.lastIndex = contentStart;
	for (let match = tokens.exec(text); match !== null; match = tokens.exec(text)) {
		const [token] = match;
		if (token === '<!DOCTYPE') tokens.lastIndex = doctype?.end as number;
		const [start, end] = [match.index, tokens.lastIndex];
		const parent = open[open.length - 1].written;
		if (token[0] === '&') for (let left = countOf(token); left > 0; left--) takeNode();
		else if (token[1] === '/') {
			Object.assign(parent, { contentEnd: start, end });
			open.pop();
		} else if (!token.startsWith('<![')) {
			const written = {
				node: takeNode(),
				start,
				end,
				contentStart: end,
				contentEnd: end,
				children: [],
			};
			parent.children.push(written);
			if (isStartTag(token)) open.push({ written, next: written.node.firstChild });
		}
	}
	const gapsOf = ({ children, contentStart, contentEnd }: Written): string[] =>
		[...children, undefined].map((child, index) =>
			text.slice(children[index - 1]?.end ?? contentStart, child?.start ?? contentEnd),
		);
	return { text, document, entities, gapsOf };
}
