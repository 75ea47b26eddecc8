// An input that is read whole: XML, HTML, JSON or text.

import { XPathError } from '../../src/errors.js';
import { type DecodedText, decodeBytes } from '../../src/input/decode.js';
import { parseHtmlBytes } from '../../src/input/html/parse.js';
import { AS_WRITTEN, AS_XHTML, toDom } from '../../src/input/html/to-dom.js';
import { parseAsWritten, parseDocument } from '../../src/input/xml/parse.js';
import type { Limits } from '../../src/limits.js';
import { type Item, NodeItem } from '../../src/model/items.js';
import { XHTML_NAMESPACE } from '../../src/model/names.js';
import { keepLocation } from '../../src/model/source-form.js';
import { domTree, type TreeNode } from '../../src/model/tree.js';
import type { Format } from '../arguments.js';
import type { Job } from '../job.js';
import { mayBeHtml } from './formats.js';
import { HeapBudget } from './heap-budget.js';
import { JsonReader } from './json.js';
import { ENCODING_CURE, readWhole, type Source, withinBudget } from './source.js';

export interface InputDocument extends DecodedText {
	readonly name: string;
	readonly format: Format;
	readonly bytes: Uint8Array;
	/** Null for JSON's null. */
	parse(): Item | null;
}

const KINDS = { xml: 'xml', json: 'json' } as const;

function decode(bytes: Uint8Array, { name, format, encoding }: Source): DecodedText {
	const kind = KINDS[format as keyof typeof KINDS] ?? 'csv';
	const cure = format === 'xml' ? `${ENCODING_CURE}, or in the XML declaration` : ENCODING_CURE;
	return decodeBytes(bytes, kind, name, encoding, cure);
}

function isXml(bytes: Uint8Array, source: Source, limits: Limits): boolean {
	try {
		parseAsWritten(decode(bytes, source).text, source.name, limits, () => '');
		return true;
	} catch (error) {
		// A page's unclosed tags may well reach the limit of depth.
		if (error instanceof XPathError) return false;
		throw error;
	}
}

export async function readDocument(
	source: Source,
	job: Job,
	budget: HeapBudget,
): Promise<InputDocument> {
	const { name, uri, format } = source;
	const { command, policy, query } = job;
	const { limits } = policy;
	const bytes = await readWhole(withinBudget(source, budget), limits.resourceBytes);
	const located = (document: TreeNode): Item => {
		keepLocation(document, { baseUri: uri, documentUri: uri });
		return new NodeItem(document, domTree);
	};

	const isGuess = command.format === undefined && format === 'xml';
	if (format === 'html' || (isGuess && mayBeHtml(name, bytes) && !isXml(bytes, source, limits))) {
		if (format !== 'html') new HeapBudget().spend(bytes, 'html', name, bytes.length);
		const { page, file } = parseHtmlBytes(bytes, source.encoding, { name, limits });
		const namesXhtml = [query, ...command.namespaces.values()].some((text) =>
			text?.includes(XHTML_NAMESPACE),
		);
		const parse = (): Item => located(toDom(page, namesXhtml ? AS_XHTML : AS_WRITTEN));
		return { ...file, name, format: 'html', bytes, parse };
	}
	const file = decode(bytes, source);
	const { text } = file;
	const parse = (): Item | null => {
		if (format === 'xml') return located(parseDocument(text, name, limits));
		return format === 'json' ? new JsonReader(limits.depth).read({ text, name }) : text;
	};
	return { ...file, name, format, bytes, parse };
}
