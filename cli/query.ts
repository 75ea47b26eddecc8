// The command's query. This module loads the compiler, which reformatting does without.

import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { bind } from '../engine/binding.js';
import { HostLibrary } from '../engine/host-library.js';
import { PreparedQuery } from '../query/prepared-query.js';
import type { Session } from '../query/session.js';
import type { HeapGuard } from '../src/heap.js';
import { untyped } from '../src/model/items.js';
import type { Policy } from '../src/settings.js';
import type { Command } from './arguments.js';
import { uriOf } from './input/source.js';
import { report } from './messages.js';
import { localFiles } from './resources.js';

/** Only its own few functions, such as fontoxpath:evaluate, need the engine. */
const library = new HostLibrary(undefined, () =>
	bind(createRequire(import.meta.url)('fontoxpath')),
);

export function loadQuery(
	text: string,
	command: Command,
	{ limits }: Policy,
	heap: HeapGuard,
): () => Session {
	const { queryFile, spec, namespaces, writesLines } = command;
	const query = new PreparedQuery(text, () => library);
	const options = {
		spec,
		limits,
		parameters: writesLines
			? { ...command.parameters, method: 'text' as const }
			: command.parameters,
		baseUri: uriOf(queryFile ?? process.cwd() + sep),
		resolveResource: localFiles(limits),
		externalEntities: command.externalEntities,
		namespaceResolver: (prefix: string) => namespaces.get(prefix),
	};
	const variables = new Map(
		Array.from(command.variables, ([name, value]) => [name, [untyped(value)]]),
	);
	query.prepare(options);
	return () => query.open(options, { variables, trace: report, heap });
}
