// Checks the limits on the text, since the tree of a document beyond them may not fit in memory.

import { describeLimit, type Limits } from '../../limits.js';
import { PREDEFINED_ENTITIES } from '../../model/names.js';
import type { Doctype } from './doctype.js';
import { XmlProblem } from './problem.js';
import { hasStandardEntities, standardEntity } from './standard-entities.js';

/** What hides tags, the start of an end tag, or a start tag, whose last character is group 1. */
const MARKUP =
	/<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)|<\/|<(?!!)[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*(?<=(.))>/gs;
const REFERENCE = /&[^\s#;&<>"']+;/g;
const MARKUP_OR_REFERENCE = new RegExp(`${MARKUP.source}|${REFERENCE.source}`, 'gs');

/** Whatever the limit, the DTD may add this many times the document's own length. */
const FREE_GROWTH = 1.5;
const MAX_ENTITY_NESTING = 1000;

/** What a stretch of content comes to. */
interface Extent {
	readonly depth: number;
	/** The characters that entities and attribute defaults add. */
	readonly growth: number;
}

const NOTHING: Extent = { depth: 0, growth: 0 };

/** Gives the text to put for an entity whose own is in a file that is not read. */
export type StandIn = (name: string) => string;

export class ContentSurvey {
	/** The entities of the W3C's set that the document uses without declaring them. */
	readonly undeclared = new Map<string, string>();
	private readonly extents = new Map<string, Extent>();
	private readonly defaultsGrowth = new Map<string, number>();
	private nesting = 0;
	/** Of the markup in the document itself that is being looked at. */
	private offset = 0;

	constructor(
		private readonly xml: string,
		private readonly doctype: Doctype | undefined,
		private readonly limits: Limits,
		private readonly standIn?: StandIn,
	) {}

	check(): void {
		this.offset = this.doctype?.start ?? 0;
		for (const [element, attributes] of this.doctype?.defaults ?? []) {
			this.defaultsGrowth.set(element, attributes.length + this.growthOfReferences(attributes));
		}
		this.measure(this.xml, this.doctype?.end ?? 0);
	}

	private measure(text: string, start: number): Extent {
		const pattern = new RegExp(this.doctype === undefined ? MARKUP : MARKUP_OR_REFERENCE);
		pattern.lastIndex = start;
		let depth = 0;
		let deepest = 0;
		let growth = 0;
		for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
			const [markup, last] = match;
			if (this.nesting === 0) this.offset = match.index;
			if (markup === '</') {
				depth--;
			} else if (markup[0] === '&') {
				const extent = this.extentOf(markup.slice(1, -1));
				deepest = Math.max(deepest, depth + extent.depth);
				growth += extent.growth;
			} else if (last !== undefined) {
				deepest = Math.max(deepest, depth + 1);
				if (last !== '/') depth++;
				if (this.doctype !== undefined) growth += this.growthOfTag(markup);
			}
			this.checkLimits(deepest, growth);
		}
		return { depth: deepest, growth };
	}

	private checkLimits(depth: number, growth: number): void {
		const { limits, offset } = this;
		if (depth > limits.depth) {
			const limit = describeLimit('depth', limits.depth);
			throw new XmlProblem(`is nested deeper than ${limit}`, offset, '', true);
		}
		if (growth > limits.entityExpansion && growth > FREE_GROWTH * this.xml.length) {
			const limit = describeLimit('entityExpansion', limits.entityExpansion);
			const problem = `has attribute defaults or entities that expand beyond ${limit}`;
			throw new XmlProblem(problem, offset, '', true);
		}
	}

	private growthOfTag(tag: string): number {
		const name = tag.slice(1, tag.search(/[\s/>]/));
		return (this.defaultsGrowth.get(name) ?? 0) + this.growthOfReferences(tag);
	}

	private growthOfReferences(text: string): number {
		let growth = 0;
		for (const reference of text.match(REFERENCE) ?? []) {
			growth += this.extentOf(reference.slice(1, -1)).growth;
		}
		return growth;
	}

	private extentOf(name: string): Extent {
		const known = PREDEFINED_ENTITIES.has(name) ? NOTHING : this.extents.get(name);
		if (known !== undefined) return known;
		// An entity that refers to itself finds this, and is refused by slimdom.
		this.extents.set(name, NOTHING);

		const text = this.doctype?.entities.get(name);
		const isUnread = text === null || (text === undefined && this.doctype?.isIncomplete);
		if (isUnread && this.standIn) {
			this.undeclared.set(name, this.standIn(name));
			return NOTHING;
		}
		if (text === null) throw this.refuse(name, 'is external, and external entities are never read');
		if (text === undefined) {
			if (isUnread) this.undeclared.set(name, this.findStandard(name));
			return NOTHING;
		}
		if (++this.nesting > MAX_ENTITY_NESTING) {
			throw this.refuse(name, `is nested more than ${MAX_ENTITY_NESTING} deep`);
		}
		const { depth, growth } = this.measure(text, 0);
		this.nesting--;
		const extent = { depth, growth: text.length + growth };
		this.extents.set(name, extent);
		return extent;
	}

	private findStandard(name: string): string {
		const characters = standardEntity(
			name,
			this.xml.slice(this.doctype?.start, this.doctype?.subsetStart),
		);
		if (characters !== undefined) return characters;
		const cure = hasStandardEntities()
			? 'declare it in the internal subset'
			: "for those of HTML, MathML and ISO, import 'fontoxpath-serialize/entities'";
		throw this.refuse(name, `only its external DTD can declare, and that is never read; ${cure}`);
	}

	private refuse(name: string, detail: string): XmlProblem {
		return new XmlProblem(`uses the entity &${name};`, this.offset, `, which ${detail}`);
	}
}
