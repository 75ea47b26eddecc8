// A parsed query, which is linked when its settings are known.

import type { HostLibrary } from '../engine/host-library.js';
import { Environment, type FunctionSettings } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import { requireRoom } from '../src/heap.js';
import { type HostParameters, parametersFromHost } from '../src/parameters/from-host.js';
import { overrideParameters } from '../src/parameters/read.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { DeliveryOptions } from './deliveries.js';
import { HostSurroundings, type RunExtras } from './host/surroundings.js';
import { AskedNames, withImports } from './linking/host-names.js';
import { type LinkedQuery, type LinkSettings, link } from './linking/link.js';
import { declaredParameters } from './linking/output-declarations.js';
import { checkOptions, OPTION_NAMES, type QueryOptions } from './options.js';
import { Session } from './session.js';
import { declaresDraft, parseModule } from './syntax/module.js';
import type { Grammar } from './syntax/scanner.js';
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

/** A query may be run in turn on documents whose prefixes differ. */
const MAX_LINKS = 8;

/** A linked query, with all that it depends on. */
interface Link {
	readonly query: LinkedQuery;
	readonly host: HostLibrary;
	readonly isDraft: boolean;
	readonly waits: boolean;
	readonly modules: { readonly source: unknown; readonly baseUri: string | undefined } | undefined;
	readonly names: AskedNames;
}

export function queryEnvironment(
	given: FunctionSettings & DeliveryOptions,
	otherNames?: readonly string[],
): Environment {
	const ofFiles = given?.fileSystem?.resolveResource;
	const settings = ofFiles
		? {
				...given,
				resolveResource: given.resolveResource ?? ofFiles,
				baseUri: given.baseUri ?? given.resolveResource?.baseUri ?? ofFiles.baseUri,
			}
		: given;
	return Object.assign(new Environment(settings, otherNames), { requireRoom });
}

export class PreparedQuery {
	private parsed: { readonly isDraft: boolean; readonly tree: ModuleTree } | undefined = undefined;
	private isOfDraft: boolean | undefined = undefined;
	private readonly links: Link[] = [];

	/** `language` is given for a query that stands in for a call of the engine, and follows its rules. */
	constructor(
		private readonly text: string,
		private readonly libraryOf: (engine: QueryOptions['engine']) => HostLibrary,
		private readonly language?: Grammar,
	) {
		if (typeof text !== 'string') throw new XPathError('XPTY0004', 'The query must be a string.');
	}

	/** A query that declares version 4.0 has that as its `spec`. */
	withVersion<Options extends FunctionSettings>(options: Options): Options {
		this.isOfDraft ??= declaresDraft(this.text);
		return this.isOfDraft ? { ...options, spec: '4.0' } : options;
	}

	/** Does again only what these options may change. */
	prepare(
		options: QueryOptions,
		extras: SessionExtras = {},
	): { query: LinkedQuery; environment: Environment } {
		const environment = queryEnvironment(this.withVersion(options), OPTION_NAMES);
		environment.noteGuess = extras.noteGuess;
		checkOptions(options);
		return { query: this.linkFor(environment, options, extras).query, environment };
	}

	open(options: QueryOptions, extras: SessionExtras = {}): Session {
		const { query, environment } = this.prepare(options, extras);
		const { program, output } = query;
		const declared = program.site.guard(() => declaredParameters(output, environment))();
		const namespaceResolver = options.namespaceResolver ?? undefined;
		const merged = [extras.baseParameters, options.parameters]
			.map((given) => parametersFromHost(given, environment.rules, { namespaceResolver }))
			.reduce(overrideParameters, declared);
		const host = new HostSurroundings(
			environment,
			this.libraryOf(options.engine),
			query,
			options,
			extras,
		);
		return new Session(program, host, withDeclaration(declared, merged));
	}

	/** For a run whose settings have been checked, and whose result is not serialized. */
	start(environment: Environment, options: QueryOptions, extras: SessionExtras): Session {
		const { query, host } = this.linkFor(environment, options, extras);
		return new Session(
			query.program,
			new HostSurroundings(environment, host, query, options, extras),
			{},
		);
	}

	private linkFor(environment: Environment, options: QueryOptions, extras: SessionExtras): Link {
		const host = this.libraryOf(options.engine);
		const isDraft = this.language?.isDraft || environment.rules.hasDraftSyntax;
		const source = extras.moduleSource ?? environment.settings.resolveResource;
		const given = extras.names ?? options;
		const { baseUri } = environment;
		const waits = extras.waiter !== undefined;
		for (const known of this.links) {
			const { modules } = known;
			const hasSameModules = !modules || (modules.source === source && modules.baseUri === baseUri);
			if (
				known.host === host &&
				known.isDraft === isDraft &&
				known.waits === waits &&
				hasSameModules &&
				known.names.holdFor(given)
			)
				return known;
		}
		const tree = this.treeFor(isDraft);
		const readsModules = tree.declarations.some(
			(one) => one.kind === 'import' && one.locations.length > 0,
		);
		const names = new AskedNames(given);
		const { moduleCatalog, optimizes = true } = extras;
		try {
			const query = link(withImports(tree, given), {
				host,
				environment,
				isDraft,
				// In its own calls, the engine puts the prefixes of registered functions before the resolver.
				hostPrefix: (prefix) =>
					(this.language && prefix && host.namespaceOf(prefix)) || names.namespaceOf(prefix),
				hostFunctionName: (name, arity) => names.functionNameOf(name, arity),
				moduleCatalog,
				optimizes,
				waits,
			});
			const modules = readsModules ? { source, baseUri } : undefined;
			const linked = { query, host, isDraft, waits, names, modules };
			if (this.links.unshift(linked) > MAX_LINKS) this.links.pop();
			return linked;
		} catch (error) {
			throw this.placed(error);
		} finally {
			names.close();
		}
	}

	private treeFor(isDraft: boolean): ModuleTree {
		if (this.parsed?.isDraft === isDraft) return this.parsed.tree;
		try {
			this.parsed = {
				isDraft,
				tree: parseModule(this.text, { isDraft, isXPath: this.language?.isXPath ?? false }),
			};
			return this.parsed.tree;
		} catch (error) {
			throw this.placed(error);
		}
	}

	private placed(error: unknown): unknown {
		return new Site({ text: this.text, uri: undefined }, 0).locate(withRuntimeLimits(error));
	}
}
