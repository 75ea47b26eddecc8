// Writes a start tag, keeping the order, quotes and line breaks of the attributes that it had.

import { ownNamespaces } from '../../../query/nodes/building.js';
import type { QueryNode } from '../../../query/nodes/node.js';
import { lexicalName } from '../../../src/model/names.js';
import type { MarkupSource } from '../../input/markup.js';
import { hasLineBreak } from '../../reformat/parts.js';
import { isUntouched } from './children.js';
import type { Dialect } from './dialect.js';

/** By the name of the attribute that declares each: `xmlns` or `xmlns:p`. */
export type Namespaces = ReadonlyMap<string, string>;

export const NO_NAMESPACES: Namespaces = new Map([['xmlns', '']]);

interface WrittenAttribute {
	readonly row: number;
	/** What comes before it. In a page that may hold attributes that the tree lacks. */
	readonly space: string;
	readonly text: string;
}

export interface OldTag {
	/** As it is spelt; empty if the tag is left out. */
	readonly name: string;
	readonly attributes: ReadonlyMap<string, WrittenAttribute>;
	/** The rows of those that the DTD gives by default, which are not written out. */
	readonly defaults: ReadonlyMap<string, number>;
	/** What follows the attributes. */
	readonly closing: string;
}

const ATTRIBUTE = /^(.[^\s=]*)(?:(\s*=\s*)(["']?)(.*)\3)?$/s;

export const declarationName = (prefix: string): string => (prefix ? `xmlns:${prefix}` : 'xmlns');
const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:');

/** Those that an element declares, or that its names imply. */
export function bindingsOf(element: QueryNode): Map<string, string> {
	const named = [element, ...element.attributes.filter(({ prefix }) => prefix !== '')];
	const bindings = [
		...ownNamespaces(element),
		...named.map(({ prefix, namespaceURI }) => [prefix, namespaceURI]),
	];
	// XML 1.0 cannot take a prefix out of scope.
	const declarable = bindings.filter(
		([prefix, uri]) => prefix !== 'xml' && (prefix === '' || uri !== ''),
	);
	return new Map(declarable.map(([prefix, uri]) => [declarationName(prefix), uri]));
}

export function oldTagAt(element: number, { text, table, offsets }: MarkupSource): OldTag {
	const { starts, ends, contentStarts } = offsets;
	const name = /^<([^\s/>]*)/.exec(text.slice(starts[element], contentStarts[element]))?.[1] ?? '';
	const attributes = new Map<string, WrittenAttribute>();
	const defaults = new Map<string, number>();
	let position = Math.min(starts[element] + `<${name}`.length, contentStarts[element]);
	for (let row = element + 1, end = table.contentOf(element); row < end; row++) {
		const key = lexicalName(table.nameOf(row));
		if (starts[row] < 0) defaults.set(key, row);
		else {
			attributes.set(key, {
				row,
				space: text.slice(position, starts[row]),
				text: text.slice(starts[row], ends[row]),
			});
			position = ends[row];
		}
	}
	return { name, attributes, defaults, closing: text.slice(position, contentStarts[element]) };
}

/** `wanted` is the order of the result. What stays keeps its place, and a new name follows the one before it there. */
function arranged(kept: readonly string[], wanted: readonly string[]): string[] {
	const staying = new Set(kept);
	const runs: string[][] = [[]];
	for (const name of wanted) {
		if (staying.has(name)) runs.push([name]);
		else runs[runs.length - 1].push(name);
	}
	if (runs.length > 1) runs[1].unshift(...runs[0].splice(0));
	let slot = 0;
	return [...kept.flatMap((name) => (isDeclaration(name) ? [name] : runs[++slot])), ...runs[0]];
}

export class AttributeEditor {
	constructor(
		private readonly source: MarkupSource,
		private readonly dialect: Dialect,
		private readonly checkName: (name: string) => string,
	) {}

	/** `bindings` are the element's own. `isSameName` says that the old tag's defaults still apply. */
	write(
		element: QueryNode,
		bindings: Namespaces,
		inherited: Namespaces,
		old: OldTag | undefined,
		isSameName: boolean,
	): string {
		const { table } = this.source;
		const written = old?.attributes ?? new Map<string, WrittenAttribute>();
		const values = new Map<string, QueryNode | string>(
			element.attributes.map((one) => [one.nodeName, one]),
		);
		const isDefault = (name: string, value: QueryNode | string): boolean =>
			isSameName && this.isAsBefore(value, old?.defaults.get(name));
		const wanted = [...values].filter((entry) => !isDefault(...entry)).map(([name]) => name);
		const declared = [...bindings].filter(
			([name, uri]) => !written.has(name) && inherited.get(name) !== uri && !isDefault(name, uri),
		);
		for (const [name, uri] of bindings) values.set(name, uri);
		for (const [name, { row }] of written) {
			const isStillTrue = isDeclaration(name) && inherited.get(name) === table.knownText(row);
			if (isStillTrue && !values.has(name)) values.set(name, table.knownText(row));
		}

		const olds = [...written.values()];
		const last = olds.at(-1);
		const staying = [...written.keys()].filter((name) => values.has(name));
		const spaceOf = (one: WrittenAttribute | undefined): string =>
			one?.space.slice(one.space.trimEnd().length) || ' ';
		const usual = last && hasLineBreak(spaceOf(last)) ? spaceOf(last) : ' ';
		const usualQuote = last?.text.endsWith("'") ? "'" : '"';
		const attributes = [...declared.map(([name]) => name), ...arranged(staying, wanted)].map(
			(name, index) => {
				const own = written.get(name);
				const space =
					index === 0
						? spaceOf(olds[0])
						: own && own !== olds[0]
							? own.space.slice(own.space.trimEnd().length)
							: usual;
				return (
					(own?.space.trimEnd() ?? '') +
					space +
					this.attribute(name, values.get(name) as QueryNode | string, own, usualQuote)
				);
			},
		);
		const unseen = [...written].map(([name, { space }]) =>
			values.has(name) ? '' : space.trimEnd(),
		);
		return unseen.join('') + attributes.join('');
	}

	private isAsBefore(value: QueryNode | string, row: number | undefined): boolean {
		const { source } = this;
		if (row === undefined) return false;
		if (typeof value !== 'string' && source.rowOf(value) === row && isUntouched(value)) return true;
		const isKnown = source.table.sectionsOf(row) === undefined;
		return (
			isKnown &&
			source.table.knownText(row) === (typeof value === 'string' ? value : value.stringValue)
		);
	}

	private attribute(
		name: string,
		value: QueryNode | string,
		own: WrittenAttribute | undefined,
		usualQuote: string,
	): string {
		if (own !== undefined && this.isAsBefore(value, own.row)) return own.text;
		const [, spelt = this.checkName(name), equals = '=', oldQuote, oldValue = ''] =
			(own && ATTRIBUTE.exec(own.text)) ?? [];
		const quote = oldQuote || usualQuote;
		const text = typeof value === 'string' ? value : value.stringValue;
		return spelt + equals + quote + this.dialect.attribute(text, oldValue, quote) + quote;
	}
}
