import { type Document, type Node, parseXmlDocument, parseXmlFragment } from 'slimdom';
import { describePosition, LimitError, XPathError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import { isWhitespace, withLineFeeds, withoutByteOrderMark } from '../../model/characters.js';
import { PREDEFINED_ENTITIES } from '../../model/names.js';
import { keepDoctypeSource } from '../../model/source-form.js';
import { DOCUMENT_NODE } from '../../model/tree.js';
import { mergeCdataSections } from './cdata.js';
import { ContentSurvey, type StandIn } from './content-survey.js';
import { type Doctype, type Edit, readDoctype } from './doctype.js';
import { XmlProblem } from './problem.js';
import { explainFailure } from './slimdom-errors.js';

function isVersion11(xml: string): boolean {
	return /^<\?xml\s+version\s*=\s*["']1\.1["']/.test(xml);
}

/** XML, 2.11. Each line keeps its number, and each character its column. */
export function normalizeLineEnds(text: string): string {
	const xml = withoutByteOrderMark(text);
	return isVersion11(xml) ? xml.replace(/\r[\n\x85]?|[\x85\u2028]/g, '\n') : withLineFeeds(xml);
}

/** slimdom does not know the predefined entities in an attribute's default, so they are added. */
function declareEntities(doctype: Doctype, undeclared: ReadonlyMap<string, string>): Edit {
	const declarations = [...PREDEFINED_ENTITIES, ...undeclared].map(([name, characters]) => {
		const references = Array.from(characters, (one) => `&#38;#${one.codePointAt(0)};`);
		return `<!ENTITY ${name} "${references.join('')}">`;
	});
	const text = doctype.subset === undefined ? `[${declarations.join('')}]` : declarations.join('');
	return { start: doctype.subsetStart, end: doctype.subsetStart, text };
}

function parseEdited<Root>(
	xml: string,
	edits: readonly Edit[],
	parse: (xml: string) => Root,
): Root {
	const parts = edits.map(({ start, text }, at) => xml.slice(edits[at - 1]?.end, start) + text);
	const edited = parts.join('') + xml.slice(edits.at(-1)?.end);
	try {
		return parse(edited);
	} catch (error) {
		const { message, offset, detail } = explainFailure(error, edited, isVersion11(xml));
		let original = offset;
		for (const { start, end, text } of edits) {
			if (original === undefined || original < start) break;
			original = original < start + text.length ? start : original - text.length + end - start;
		}
		throw new XmlProblem(message, original, detail);
	}
}

function withCodedErrors<Root>(text: string, name: string, parse: (xml: string) => Root): Root {
	const xml = normalizeLineEnds(text);
	try {
		return parse(xml);
	} catch (cause) {
		if (!(cause instanceof XmlProblem)) throw cause;
		const { message, offset, detail, isLimit } = cause;
		const place = offset === undefined ? '' : ` at ${describePosition(xml, offset)}`;
		throw new (isLimit ? LimitError : XPathError)(
			'FODC0006',
			`${name} ${message}${place}${detail}.`,
		);
	}
}

/** Keeps CDATA sections as nodes of their own. `name` is what errors call the text. */
export function parseAsWritten(
	text: string,
	name: string,
	limits: Limits,
	standIn?: StandIn,
): Document {
	if (isWhitespace(text)) {
		throw new XPathError('FODC0006', `${name} is empty, and XML needs a root element.`);
	}
	return withCodedErrors(text, name, (xml) => {
		const doctype = readDoctype(xml, limits);
		const survey = new ContentSurvey(xml, doctype, limits, standIn);
		survey.check();
		const edits = doctype ? [declareEntities(doctype, survey.undeclared), ...doctype.edits] : [];
		// The survey has checked the expansion against the limit that the user set.
		const options = { entityExpansionThreshold: Number.POSITIVE_INFINITY };
		const document = parseEdited(xml, edits, (edited) => parseXmlDocument(edited, options));
		if (doctype !== undefined && document.doctype !== null) {
			keepDoctypeSource(document.doctype, xml.slice(doctype.start, doctype.end), doctype.subset);
		}
		return document;
	});
}

/** Whether a CDATA section may be there, written out or made by an entity's references. */
function mayHaveCdata(text: string): boolean {
	return text.includes('CDATA[') || text.includes('<!ENTITY');
}

export function parseDocument(text: string, name: string, limits: Limits): Document {
	const document = parseAsWritten(text, name, limits);
	if (mayHaveCdata(text)) mergeCdataSections(document);
	return document;
}

/** Parses an external general parsed entity to a document node. */
export function parseFragment(text: string, name: string, limits: Limits): Node {
	const fragment = withCodedErrors(text, name, (xml) => {
		new ContentSurvey(xml, undefined, limits).check();
		return parseEdited(xml, [], parseXmlFragment);
	});
	if (mayHaveCdata(text)) mergeCdataSections(fragment);
	// A DOM document cannot hold text or several elements, so the fragment stands in for one.
	return Object.defineProperty(fragment, 'nodeType', { value: DOCUMENT_NODE });
}
