// Runs the W3C XML Conformance Test Suite through fn:doc.

import '../entries/tables.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Element, Node, ProcessingInstruction } from 'slimdom';
import { fileResolver } from '../files/file-resolver.js';
import { compileQuery } from '../query/compile-query.js';
import { messageOf, quote, XPathError } from '../src/errors.js';
import { ELEMENT_NODE, PROCESSING_INSTRUCTION_NODE, TEXT_NODE } from '../src/model/tree.js';
import { XML_FAILURES } from './known-failures.js';
import { type CaseResult, checkList, formatTally, HEADING, runOnFolder } from './report.js';

const USAGE = `Usage: npm run conformance:xml -- DIR
DIR holds the suite's files, and a cases.jsonl that lists them.`;

interface XmlCase {
	readonly id: string;
	readonly file: string;
	readonly isWellFormed: boolean;
	readonly needsExternal: boolean;
	/** The file of its canonical form. */
	readonly output?: string | null;
}

const READ = compileQuery('doc($uri)');
const CHECK = compileQuery('exists(doc($uri))');

const ESCAPES: Readonly<Record<string, string>> = {
	'&': '&amp;',
	'<': '&lt;',
	'>': '&gt;',
	'"': '&quot;',
};

function escaped(text: string): string {
	return text.replace(/[&<>"\t\n\r]/g, (one) => ESCAPES[one] ?? `&#${one.charCodeAt(0)};`);
}

/** James Clark's canonical XML, which the suite's outputs are in. */
function canonical(node: Node): string {
	if (node.nodeType === TEXT_NODE) return escaped(node.nodeValue ?? '');
	if (node.nodeType === PROCESSING_INSTRUCTION_NODE) {
		return `<?${node.nodeName} ${(node as ProcessingInstruction).data}?>`;
	}
	const content = node.childNodes.map(canonical).join('');
	if (node.nodeType !== ELEMENT_NODE) return content;
	const attributes = (node as Element).attributes
		.toSorted((one, other) => (one.name < other.name ? -1 : 1))
		.map(({ name, value }) => ` ${name}="${escaped(value)}"`);
	return `<${node.nodeName}${attributes.join('')}>${content}</${node.nodeName}>`;
}

/** The second canonical form lists the DTD's notations and instructions, which the data model lacks. */
function withoutDtd(output: string, source: string): string {
	const subset = /<!DOCTYPE[^>]*\[.*?\]>/s.exec(source)?.[0] ?? '';
	return output.replace(/^((?:<\?.*?\?>)*)<!DOCTYPE.*?\]>\n/s, (_, instructions: string) =>
		instructions.replace(/<\?.*?\?>/gs, (one) => (subset.includes(one) ? '' : one)),
	);
}

/** Undefined if the case passes. */
function faultOf(one: XmlCase, folder: string, externalEntities: boolean): string | undefined {
	const path = join(folder, one.file);
	let result: unknown;
	try {
		[result] = (one.output ? READ : CHECK).evaluate({
			variables: { uri: pathToFileURL(path).href },
			resolveResource: fileResolver(folder),
			externalEntities,
		});
	} catch (error) {
		return one.isWellFormed || !(error instanceof XPathError) ? messageOf(error) : undefined;
	}
	if (!one.isWellFormed) return 'It is accepted.';
	if (!one.output) return undefined;
	const expected = withoutDtd(
		readFileSync(join(folder, one.output), 'utf8'),
		readFileSync(path, 'utf8'),
	);
	const found = canonical(result as Node);
	return found === expected ? undefined : `It gives ${quote(found)}, not ${quote(expected)}.`;
}

function runSuite(folder: string): string[] {
	const lines = readFileSync(join(folder, 'cases.jsonl'), 'utf8').trim().split('\n');
	const all = lines.map((line): XmlCase => JSON.parse(line));
	console.log(HEADING);
	return [false, true].flatMap((externalEntities) => {
		const cases = all
			.filter(({ needsExternal }) => externalEntities || !needsExternal)
			.map((one): CaseResult => {
				const fault = faultOf(one, folder, externalEntities);
				return { name: one.id, status: fault ? 'fail' : 'pass', detail: fault ?? '' };
			});
		const name = `${externalEntities ? 'with' : 'without'} external entities`;
		console.log(formatTally({ name, cases }));
		return checkList(cases, XML_FAILURES);
	});
}

runOnFolder(USAGE, runSuite);
