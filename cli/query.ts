// The command's query. This module loads the compiler, which reformatting does without.

import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bind } from '../engine/binding.js';
import { HostLibrary } from '../engine/host-library.js';
import { listFolder } from '../files/list-folder.js';
import { pathOf, readFileWithin } from '../files/read-file.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { PreparedQuery } from '../query/prepared-query.js';
import { serializeItems } from '../src/methods/index.js';
import { untyped } from '../src/model/items.js';
import type { Policy } from '../src/settings.js';
import type { Command } from './arguments.js';
import { openSource, readWhole } from './input/source.js';
import type { LoadedQuery } from './job.js';
import { asLines } from './lines.js';

/** Only its own few functions, such as fontoxpath:evaluate, need the engine. */
const library = new HostLibrary(undefined, () =>
	bind(createRequire(import.meta.url)('fontoxpath')),
);

export async function loadQuery(command: Command, { limits }: Policy): Promise<LoadedQuery> {
	const { queryFile, expression = '.', spec, namespaces, writesLines } = command;
	const parameters = writesLines
		? { ...command.parameters, method: 'text' as const }
		: command.parameters;
	const file =
		queryFile &&
		(await readWhole(await openSource(queryFile, 'text'), 'query', limits.resourceBytes));
	const query = new PreparedQuery(file ? file.text : expression, () => library);
	const read: ResourceResolver = (uri) => ({
		content: readFileWithin(pathOf(uri), uri, limits.resourceBytes),
	});
	const options = {
		spec,
		limits,
		parameters,
		baseUri: pathToFileURL(queryFile ?? process.cwd() + sep),
		resolveResource: Object.assign(read, { list: (uri: string) => listFolder(uri, () => true) }),
		namespaceResolver: (prefix: string) => namespaces.get(prefix),
	};
	const variables = new Map(
		Array.from(command.variables, ([name, text]) => [name, [untyped(text)]]),
	);
	query.prepare(options);
	return {
		writesLines,
		open: () => query.open(options, { variables }),
		write: (items) => (settled) =>
			writesLines ? asLines(items, settled) : serializeItems(items, settled),
	};
}
