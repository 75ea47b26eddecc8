// Reads the document type declaration ahead of slimdom, which keeps no internal subset and passes
// over parameter entities. What is malformed is left for slimdom to report.

import { describeLimit, type Limits } from '../../limits.js';
import { XmlProblem } from './problem.js';

/** A change to the text, for slimdom's sake. */
export interface Edit {
	readonly start: number;
	readonly end: number;
	readonly text: string;
}

export interface Doctype {
	readonly start: number;
	readonly end: number;
	/** Where the internal subset starts, or else where one could be put. */
	readonly subsetStart: number;
	readonly subset: string | undefined;
	/** Some declarations are elsewhere, so an entity need not be declared here (XML, 4.1). */
	readonly isIncomplete: boolean;
	/** The replacement text of each general entity; null for an external one. */
	readonly entities: ReadonlyMap<string, string | null>;
	/** By element name: the attributes that it gets by default, as text. */
	readonly defaults: ReadonlyMap<string, string>;
	/** These put the text of each internal parameter entity in place of its reference. */
	readonly edits: readonly Edit[];
}

const MISC = /[ \t\r\n]+|<\?[\s\S]*?\?>|<!--[\s\S]*?-->/y;
const HEAD = /<!DOCTYPE\s+[^\s[>]+(\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+)?\s*/y;
const TAIL = /\s*>/y;
/** Group 1 is the name in a reference to a parameter entity. */
const SUBSET_PART =
	/\s+|<!--[\s\S]*?-->|<\?[\s\S]*?\?>|%([^\s;%]+);|<![A-Z][^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/y;
const ENTITY = /^<!ENTITY\s+(%\s+)?(\S+)\s+(?:"([^"]*)"|'([^']*)')?/;
const DEFAULTED_ATTRIBUTE =
	/(?<=\s)([^\s"']+)\s+(?:[A-Z]+|(?:NOTATION\s+)?\([^)]*\))\s+(?:#FIXED\s+)?("[^"]*"|'[^']*')/g;
const MAX_PARAMETER_NESTING = 100;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
	pattern.lastIndex = position;
	return pattern.exec(text);
}

function replacementText(literal: string): string {
	return literal.replace(/&#(\d+|x[\dA-Fa-f]+);/g, (reference, digits) => {
		const codePoint = Number(`0${digits}`);
		return codePoint > 0x10ffff ? reference : String.fromCodePoint(codePoint);
	});
}

class SubsetReader {
	hasUnreadPart = false;
	readonly entities = new Map<string, string | null>();
	readonly defaults = new Map<string, string>();
	readonly edits: Edit[] = [];
	private readonly parameterEntities = new Map<string, string | null>();
	private readonly open: string[] = [];
	private expansion = 0;

	constructor(private readonly limits: Limits) {}

	/** Returns where the declarations end. */
	read(xml: string, start: number): number {
		let position = start;
		for (let part = matchAt(SUBSET_PART, xml, position); part !== null; ) {
			const text = this.readPart(part, position);
			const end = position + part[0].length;
			if (text !== part[0]) this.edits.push({ start: position, end, text });
			position = end;
			part = matchAt(SUBSET_PART, xml, position);
		}
		return position;
	}

	/** Gives the text for slimdom. */
	private readPart([text, reference]: RegExpExecArray, offset: number): string {
		if (reference !== undefined) return this.expand(reference, offset) ?? text;
		const entity = ENTITY.exec(text);
		if (entity !== null) {
			const [, percent, name, double, literal = double] = entity;
			const declared = percent === undefined ? this.entities : this.parameterEntities;
			const value = literal === undefined ? null : replacementText(literal);
			if (!declared.has(name)) declared.set(name, value);
		} else if (text.startsWith('<!ATTLIST')) {
			const [, element] = text.split(/\s+/, 2);
			const added = Array.from(text.matchAll(DEFAULTED_ATTRIBUTE), (one) => one[1] + one[2]);
			this.defaults.set(element, (this.defaults.get(element) ?? '') + added.join(' '));
		}
		return text;
	}

	private expand(name: string, offset: number): string | undefined {
		const text = this.parameterEntities.get(name);
		if (typeof text !== 'string') {
			this.hasUnreadPart = true;
			return undefined;
		}
		const refuse = (detail: string): XmlProblem =>
			new XmlProblem(`has the parameter entity %${name};`, offset, `, which ${detail}`);
		if (this.open.includes(name)) throw refuse('refers to itself');
		if (this.open.push(name) > MAX_PARAMETER_NESTING) {
			throw refuse(`is nested more than ${MAX_PARAMETER_NESTING} deep`);
		}
		this.expansion += text.length + 1;
		const { entityExpansion } = this.limits;
		if (this.expansion > entityExpansion) {
			const limit = describeLimit('entityExpansion', entityExpansion);
			throw new XmlProblem(`has parameter entities that expand beyond ${limit}`, offset, '', true);
		}

		let expanded = '';
		for (let position = 0; position < text.length; ) {
			const part = matchAt(SUBSET_PART, text, position);
			if (part === null) throw refuse('holds other things than whole declarations');
			expanded += this.readPart(part, offset);
			position += part[0].length;
		}
		this.open.pop();
		return expanded;
	}
}

/** Undefined if `xml` has no doctype, or a malformed one. */
export function readDoctype(xml: string, limits: Limits): Doctype | undefined {
	let start = 0;
	while (matchAt(MISC, xml, start) !== null) start = MISC.lastIndex;
	const head = matchAt(HEAD, xml, start);
	if (head === null) return undefined;

	const headEnd = start + head[0].length;
	const hasSubset = xml[headEnd] === '[';
	const subsetStart = hasSubset ? headEnd + 1 : headEnd;
	const reader = new SubsetReader(limits);
	const subsetEnd = hasSubset ? reader.read(xml, subsetStart) : headEnd;
	if (hasSubset && xml[subsetEnd] !== ']') return undefined;
	if (matchAt(TAIL, xml, hasSubset ? subsetEnd + 1 : headEnd) === null) return undefined;

	const isStandalone = /^<\?xml\s[^>]*standalone\s*=\s*["']yes/.test(xml);
	return {
		start,
		end: TAIL.lastIndex,
		subsetStart,
		subset: hasSubset ? xml.slice(subsetStart, subsetEnd) : undefined,
		isIncomplete: !isStandalone && (head[1] !== undefined || reader.hasUnreadPart),
		entities: reader.entities,
		defaults: reader.defaults,
		edits: reader.edits,
	};
}
