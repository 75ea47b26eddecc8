import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathOf, readFileWithin } from '../files/read-file.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { tooLarge } from '../functions/context/resources.js';
import { serializeResult } from '../query/compile-query.js';
import { PreparedQuery } from '../query/prepared-query.js';
import { type DecodedText, decodeBytes, type TextKind } from '../src/input/decode.js';
import { parseDocument } from '../src/input/xml/parse.js';
import type { Limits } from '../src/limits.js';
import { TypedAtomic } from '../src/model/items.js';
import { concatenate, toChunks } from '../src/output/destinations.js';
import { parametersFromObject } from '../src/parameters/from-object.js';
import { resolvePolicy } from '../src/settings.js';
import { type Command, UsageError } from './arguments.js';
import { writeToFile, writeToStandardOutput } from './output.js';
import { reformatXml } from './reformat-xml.js';

const STANDARD_INPUT = '-';

function displayName(path: string): string {
	return path === STANDARD_INPUT ? 'standard input' : path;
}

async function readStandardInput(maxBytes: number): Promise<Uint8Array> {
	const blocks: Uint8Array[] = [];
	let total = 0;
	for await (const block of process.stdin as AsyncIterable<Uint8Array>) {
		total += block.length;
		if (total > maxBytes) throw tooLarge(displayName(STANDARD_INPUT), maxBytes);
		blocks.push(block);
	}
	return concatenate(blocks);
}

async function readText(
	path: string,
	kind: TextKind,
	{ resourceBytes }: Limits,
): Promise<DecodedText> {
	const content =
		path === STANDARD_INPUT
			? await readStandardInput(resourceBytes)
			: readFileWithin(path, path, resourceBytes);
	return decodeBytes(content, kind, displayName(path));
}

/** With neither a query nor an input, the command is a filter. */
function inputPath({ inputFile, expression, queryFile }: Command): string | undefined {
	if (inputFile !== undefined || expression !== undefined || queryFile !== undefined) {
		return inputFile;
	}
	if (process.stdin.isTTY) throw new UsageError('Give an input file, or a query with -e or -q');
	return STANDARD_INPUT;
}

async function produce(command: Command): Promise<Iterable<Uint8Array>> {
	const { queryFile, expression } = command;
	const policy = resolvePolicy({ spec: command.spec, limits: command.limits });
	const { limits } = policy;
	const input = inputPath(command);
	const given = parametersFromObject(command.parameters, policy.rules);
	const writesMarkup = ['xml', 'xhtml', 'html'].includes(given.method ?? 'xml');
	if (input !== undefined && (queryFile ?? expression) === undefined && writesMarkup) {
		return reformatXml(await readText(input, 'xml', limits), displayName(input), given, policy);
	}
	const query =
		queryFile === undefined
			? (command.expression ?? '.')
			: (await readText(queryFile, 'query', limits)).text;
	const contextItem =
		input === undefined
			? undefined
			: parseDocument((await readText(input, 'xml', limits)).text, displayName(input), limits);

	const resolveResource: ResourceResolver = (uri) => ({
		content: readFileWithin(pathOf(uri), uri, limits.resourceBytes),
	});
	const variables = new Map(
		Object.entries(command.variables).map(([name, text]) => [
			name,
			[new TypedAtomic('untypedAtomic', text)],
		]),
	);
	const session = new PreparedQuery(query).open(
		{
			spec: command.spec,
			limits,
			baseUri: pathToFileURL(queryFile ?? process.cwd() + sep),
			resolveResource,
			contextItem,
			parameters: command.parameters,
		},
		{ variables },
	);
	return serializeResult(session.evaluate(), session, toChunks);
}

export async function run(command: Command): Promise<void> {
	const { outputFile } = command;
	const chunks = await produce(command);
	if (outputFile !== undefined && outputFile !== '-') return writeToFile(chunks, outputFile);
	await writeToStandardOutput(chunks);
	// Keeps the prompt off the last line; a file or pipe gets the result and nothing more.
	if (process.stdout.isTTY) await writeToStandardOutput(['\n']);
}
