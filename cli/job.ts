import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Environment } from '../functions/context/environment.js';
import { xmlOptions } from '../functions/context/resources.js';
import type { Session } from '../query/session.js';
import { HeapGuard } from '../src/heap.js';
import type { XmlOptions } from '../src/input/xml/scanner.js';
import { parametersFromHost } from '../src/parameters/from-host.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { type Policy, resolvePolicy } from '../src/settings.js';
import type { Command } from './arguments.js';
import type { Source } from './input/source.js';
import { Outcome } from './outcome.js';
import { ResultWriter } from './output/result-writer.js';
import { localFiles } from './resources.js';

/** What is the same for all inputs of one call of the command. */
export interface Job {
	readonly command: Command;
	readonly policy: Policy;
	readonly heap: HeapGuard;
	/** By -p. */
	readonly given: ParameterValues;
	readonly query: string | undefined;
	/** There is no query, and the input is to stay what it is. */
	readonly reformats: boolean;
	readonly writer: ResultWriter;
	readonly outcome: Outcome;
	xmlOptions(source: Source): XmlOptions;
	/** Gives the means to start a run of the query, or else of ".". */
	load(): Promise<() => Session>;
}

export function createJob(command: Command, query: string | undefined): Job {
	const { spec, limits, namespaces, externalEntities } = command;
	const policy = resolvePolicy({ spec, limits });
	const heap = new HeapGuard(policy.limits);
	let loaded: Promise<() => Session> | undefined;
	return {
		command,
		policy,
		heap,
		given: parametersFromHost(command.parameters, policy.rules, {
			namespaceResolver: (prefix) => namespaces.get(prefix),
		}),
		query,
		reformats: query === undefined && !command.writesLines,
		writer: new ResultWriter(command),
		outcome: new Outcome(),
		xmlOptions({ name, uri }) {
			const resolveResource = localFiles(policy.limits);
			const environment = new Environment({ limits, externalEntities, resolveResource });
			return xmlOptions(name, uri ?? pathToFileURL(process.cwd() + sep).href, environment);
		},
		load() {
			loaded ??= import('./query.js').then(({ loadQuery }) =>
				loadQuery(query ?? '.', command, policy, heap),
			);
			return loaded;
		},
	};
}
