// Writes a start tag, keeping the order, quotes and line breaks of the attributes that it had.

import type { Element } from 'slimdom';
import { ownNamespaces } from '../../../query/nodes/building.js';
import type { QueryNode } from '../../../query/nodes/node.js';
import { hasLineBreak } from '../../reformat/parts.js';
import type { Speller } from './spelling.js';

/** By the name of the attribute that declares each: `xmlns` or `xmlns:p`. */
export type Namespaces = ReadonlyMap<string, string>;

export const NO_NAMESPACES: Namespaces = new Map([['xmlns', '']]);

interface WrittenAttribute {
	readonly space: string;
	readonly name: string;
	/** From its name to its opening quote. */
	readonly equals: string;
	readonly value: string;
}

const ATTRIBUTE = /([ \t\r\n]+)([^\s=]+)(\s*=\s*)(?:"([^"]*)"|'([^']*)')/g;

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

function attributesIn(tag: string): WrittenAttribute[] {
	return Array.from(tag.matchAll(ATTRIBUTE), ([, space, name, equals, double, single]) => ({
		space,
		name,
		equals: equals + (double === undefined ? "'" : '"'),
		value: double ?? single,
	}));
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

export interface OldTag {
	readonly text: string;
	readonly element: Element;
}

/** All between the name and the closing bracket or slash. `bindings` are the element's own. */
export function writeAttributes(
	element: QueryNode,
	bindings: Namespaces,
	inherited: Namespaces,
	old: OldTag | undefined,
	speller: Speller,
	checkName: (name: string) => string,
): string {
	const written = new Map(attributesIn(old?.text ?? '').map((one) => [one.name, one]));
	const had = (name: string): string | undefined =>
		old?.element.attributes.find((one) => one.name === name)?.value;
	const values = new Map(element.attributes.map((one) => [one.nodeName, one.stringValue]));
	// What the DTD gives by default is not written out.
	const isDefault = (name: string, value: string): boolean =>
		!written.has(name) && old?.element.nodeName === element.nodeName && had(name) === value;
	const wanted = [...values].filter((entry) => !isDefault(...entry)).map(([name]) => name);
	const declared = [...bindings].filter(
		([name, uri]) => !written.has(name) && inherited.get(name) !== uri && !isDefault(name, uri),
	);
	for (const [name, uri] of bindings) values.set(name, uri);
	for (const name of written.keys()) {
		if (isDeclaration(name) && !values.has(name) && inherited.get(name) === had(name))
			values.set(name, had(name) as string);
	}

	const olds = [...written.values()];
	const last = olds.at(-1);
	const names = [
		...declared.map(([name]) => name),
		...arranged(
			[...written.keys()].filter((name) => values.has(name)),
			wanted,
		),
	];
	const attributes = names.map((name, index) => {
		const own = written.get(name);
		const value = values.get(name) as string;
		const equals = own?.equals ?? `=${last?.equals.at(-1) ?? '"'}`;
		const quote = equals.slice(-1);
		const usual = last && hasLineBreak(last.space) ? last.space : ' ';
		const space =
			index === 0 ? (olds[0]?.space ?? ' ') : own && own !== olds[0] ? own.space : usual;
		const text =
			own && had(name) === value ? own.value : speller.attribute(value, own?.value ?? '', quote);
		return space + (own ? name : checkName(name)) + equals + text + quote;
	});
	return attributes.join('') + (/[ \t\r\n]*(?=\/?>$)/.exec(old?.text.slice(-200) ?? '')?.[0] ?? '');
}
