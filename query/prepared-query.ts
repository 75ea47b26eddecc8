// A parsed query, which is linked when its settings are known.

import type { HostLibrary } from '../engine/host-library.js';
import { Environment } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import { requireRoom } from '../src/heap.js';
import { type HostParameters, parametersFromHost } from '../src/parameters/from-host.js';
import { overrideParameters } from '../src/parameters/read.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { HostSurroundings, type RunExtras } from './host/surroundings.js';
import { type LinkedQuery, type LinkSettings, link } from './linking/link.js';
import { declaredParameters } from './linking/output-declarations.js';
import { checkOptions, OPTION_NAMES, type QueryOptions } from './options.js';
import { Session } from './session.js';
import { parseModule } from './syntax/module.js';
import { Site, withRuntimeLimits } from './syntax/site.js';
import type { ModuleTree } from './syntax/tree.js';

export interface SessionExtras extends RunExtras {
	readonly moduleCatalog?: LinkSettings['moduleCatalog'];
	/** Stands for `resolveResource` in telling whether the imported modules may have changed. */
	readonly moduleSource?: unknown;
	/** Those of the settings, which those of the options override one by one. */
	readonly baseParameters?: HostParameters;
	/** False leaves out the optimizations, for the test that they change nothing. */
	readonly optimizes?: boolean;
}

function withDeclaration(declared: ParameterValues, merged: ParameterValues): ParameterValues {
	const wantsDeclaration =
		declared.method === 'xml' || 'standalone' in merged || 'version' in merged;
	return wantsDeclaration ? { 'omit-xml-declaration': false, ...merged } : merged;
}

export class PreparedQuery {
	private parsed: { readonly isDraft: boolean; readonly tree: ModuleTree } | undefined = undefined;
	private linked: { readonly key: readonly unknown[]; readonly query: LinkedQuery } | undefined =
		undefined;

	constructor(
		private readonly text: string,
		private readonly libraryOf: (engine: QueryOptions['engine']) => HostLibrary,
	) {
		if (typeof text !== 'string') throw new XPathError('XPTY0004', 'The query must be a string.');
	}

	/** Does again only what these options may change. */
	prepare(
		options: QueryOptions,
		extras: SessionExtras = {},
	): LinkedQuery & { environment: Environment } {
		const environment = new Environment(options, OPTION_NAMES);
		environment.requireRoom = requireRoom;
		checkOptions(options);
		const host = this.libraryOf(options.engine);
		const isDraft = environment.rules.hasDraftSyntax;
		if (this.parsed?.isDraft !== isDraft) {
			this.parsed = { isDraft, tree: this.placingErrors(() => parseModule(this.text, isDraft)) };
		}
		const { tree } = this.parsed;
		const { namespaceResolver, resolveResource } = options;
		const { moduleCatalog, optimizes = true } = extras;
		const readsModules = tree.declarations.some(
			(one) => one.kind === 'import' && one.locations.length > 0,
		);
		const sources = readsModules
			? [extras.moduleSource ?? resolveResource, environment.baseUri]
			: [];
		const key = [tree, host, namespaceResolver, ...sources];
		if (!this.linked?.key.every((part, index) => part === key[index])) {
			const hostPrefix = (prefix: string): string | undefined =>
				namespaceResolver?.(prefix) ?? undefined;
			const settings = { host, environment, hostPrefix, moduleCatalog, optimizes };
			this.linked = { key, query: this.placingErrors(() => link(tree, settings)) };
		}
		return { ...(this.linked as { query: LinkedQuery }).query, environment };
	}

	open(options: QueryOptions, extras: SessionExtras = {}): Session {
		const { program, output, hostModules, environment } = this.prepare(options, extras);
		const declared = program.site.guard(() => declaredParameters(output, environment))();
		const namespaceResolver = options.namespaceResolver ?? undefined;
		const merged = [extras.baseParameters, options.parameters]
			.map((given) => parametersFromHost(given, environment.rules, { namespaceResolver }))
			.reduce(overrideParameters, declared);
		const host = new HostSurroundings(
			environment,
			this.libraryOf(options.engine),
			hostModules,
			options,
			extras,
		);
		return new Session(program, host, withDeclaration(declared, merged));
	}

	private placingErrors<Result>(work: () => Result): Result {
		try {
			return work();
		} catch (error) {
			throw new Site({ text: this.text, uri: undefined }, 0).locate(withRuntimeLimits(error));
		}
	}
}
