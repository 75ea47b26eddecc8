import { type Document, type Node, parseXmlDocument, parseXmlFragment } from 'slimdom';
import { messageOf, XPathError } from '../errors.js';
import { describeLimit, type Limits, tooDeep } from '../limits.js';
import { isWhitespace } from '../model/characters.js';
import { DOCUMENT_NODE } from '../model/tree.js';

/** Tokens before the root element; group 1 is an external entity's declaration up to its name. */
const PROLOG_TOKEN =
	/<!--[\s\S]*?-->|<\?[\s\S]*?\?>|"[^"]*"|'[^']*'|(<!ENTITY\s+)(?=[^\s%]+\s+(?:SYSTEM|PUBLIC)\s)|<!(?!--)|[^<"']+/gy;

/**
 * slimdom reads no external entity, and would put nothing in its place. With the declaration
 * renamed, a reference to one is an error.
 */
function hideExternalEntities(xml: string): string {
	if (!xml.includes('<!ENTITY')) return xml;
	return xml.replace(PROLOG_TOKEN, (token, declaration) =>
		declaration ? `${token}unread.` : token,
	);
}

function describeFailure(error: unknown, limits: Limits): string {
	// After an empty line slimdom shows the source, which does not fit a message of one line.
	const [problem, place = ''] = messageOf(error).split('\n\n')[0].split(/\nAt /);
	const position = place.replace('character', 'column').replace(/^(.+):$/, ' at $1');
	if (problem.includes('entity expansion') || error instanceof RangeError) {
		const limit = describeLimit('entityExpansion', limits.entityExpansion);
		return `has entities that expand beyond ${limit}${position}`;
	}
	const note = problem.includes('unknown entity') ? ' (external entities are never read)' : '';
	return `is not well-formed XML${position}: ${problem}${note}`;
}

/** What hides tags, the start of an end tag, or a start tag, whose last character is group 1. */
const MARKUP =
	/<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)|<\/|<(?!!)[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*(?<=(.))>/gs;

/** Counts on the text, since the tree of a far too deep document may not fit in memory. */
function checkDepth(xml: string, name: string, maxDepth: number): void {
	let depth = 0;
	for (const [markup, last] of xml.matchAll(MARKUP)) {
		if (markup === '</') depth--;
		if (last === undefined) continue;
		if (depth >= maxDepth) throw tooDeep(name, maxDepth, 'FODC0006');
		if (last !== '/') depth++;
	}
}

function parseChecked<Root>(
	xml: string,
	parse: (xml: string) => Root,
	name: string,
	limits: Limits,
): Root {
	checkDepth(xml, name, limits.depth);
	try {
		return parse(xml);
	} catch (cause) {
		throw new XPathError('FODC0006', `${name} ${describeFailure(cause, limits)}.`, { cause });
	}
}

/** `name` is what errors call the text. */
export function parseDocument(xml: string, name: string, limits: Limits): Document {
	if (isWhitespace(xml)) {
		throw new XPathError('FODC0006', `${name} is empty, and XML needs a root element.`);
	}
	const options = {
		treatCDataAsText: true,
		entityExpansionThreshold: xml.length + limits.entityExpansion,
		// slimdom counts &lt; and its kind too; they alone cannot reach this factor.
		entityExpansionMaxAmplification: 2.5,
	};
	return parseChecked(
		xml,
		(text) => parseXmlDocument(hideExternalEntities(text), options),
		name,
		limits,
	);
}

/** Parses an external general parsed entity to a document node. */
export function parseFragment(xml: string, name: string, limits: Limits): Node {
	const fragment = parseChecked(
		xml,
		(text) => parseXmlFragment(text, { treatCDataAsText: true }),
		name,
		limits,
	);
	// A DOM document cannot hold text or several elements, so the fragment stands in for one.
	return Object.defineProperty(fragment, 'nodeType', { value: DOCUMENT_NODE });
}
