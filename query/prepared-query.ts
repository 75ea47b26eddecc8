// The runner: a parsed query, linked when its settings are known, and the sessions that run it.

import type { Element } from 'fontoxpath';
import { compilerFor } from '../engine/compiler.js';
import { toCodedError, withCodedError } from '../engine/errors.js';
import { bindingFor } from '../engine/register.js';
import { Environment } from '../functions/context/environment.js';
import { descriptionOf, XPathError } from '../src/errors.js';
import type { Item } from '../src/model/items.js';
import { parametersFromHost } from '../src/parameters/from-host.js';
import { overrideParameters } from '../src/parameters/read.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { Inputs } from './linking/globals.js';
import { type LinkedQuery, type LinkSettings, link } from './linking/link.js';
import { declaredParameters } from './linking/output-declarations.js';
import { checkOptions, mergeOptions, OPTION_NAMES, type QueryOptions } from './options.js';
import { parseModule } from './syntax/module.js';
import type { ModuleTree } from './syntax/tree.js';

/** One evaluation, in which resources and global variables are read once. */
export interface Session {
	readonly environment: Environment;
	readonly parameters: ParameterValues;
	/** The items are evaluated as they are read, once. Read them before the next call. */
	evaluate(focus?: Item): Iterable<Item>;
}

/** What only the command and the conformance runner give. */
export interface SessionExtras {
	readonly variables?: Inputs['variables'];
	readonly moduleCatalog?: LinkSettings['moduleCatalog'];
	readonly trace?: (message: string) => void;
	/** Stands for `resolveResource` in telling whether the imported modules may have changed. */
	readonly moduleSource?: unknown;
}

/** By default fn:trace would write to standard output, into the result of the command. */
export function traceToConsole(message: string): void {
	console.error(message);
}

function mergeParameters(declared: ParameterValues, overrides: ParameterValues): ParameterValues {
	const merged = overrideParameters(declared, overrides);
	const wantsDeclaration =
		declared.method === 'xml' || 'standalone' in merged || 'version' in merged;
	return wantsDeclaration ? { 'omit-xml-declaration': false, ...merged } : merged;
}

function explain(thrown: unknown, focus: Item | undefined): unknown {
	const error = toCodedError(thrown);
	const isUnparsed =
		error instanceof XPathError && error.code === 'XPTY0020' && typeof focus === 'string';
	if (!isUnparsed) return error;
	const cure =
		"The context item is a string; if it is XML, parse it first, as slimdom's parseXmlDocument does.";
	return new XPathError(error.code, `${descriptionOf(error)} ${cure}`, { cause: error });
}

export class PreparedQuery {
	private parsed: { readonly isDraft: boolean; readonly tree: ModuleTree } | undefined = undefined;
	private linked: { readonly key: readonly unknown[]; readonly query: LinkedQuery } | undefined =
		undefined;

	constructor(private readonly text: string) {
		if (typeof text !== 'string') throw new XPathError('XPTY0004', 'The query must be a string.');
	}

	/** Does again only what these options may change. */
	prepare(
		options: QueryOptions,
		extras: SessionExtras = {},
	): LinkedQuery & { environment: Environment } {
		const environment = new Environment(options, OPTION_NAMES);
		checkOptions(options);
		const isDraft = environment.rules.hasDraftSyntax;
		if (this.parsed?.isDraft !== isDraft) {
			this.parsed = { isDraft, tree: withCodedError(() => parseModule(this.text, isDraft)) };
		}
		const { tree } = this.parsed;
		const compiler = compilerFor(bindingFor(options.engine));
		const { namespaceResolver, resolveResource } = options;
		const readsModules = tree.declarations.some(
			(one) => one.kind === 'import' && one.locations.length > 0,
		);
		const sources = readsModules
			? [extras.moduleSource ?? resolveResource, environment.baseUri]
			: [];
		const key = [tree, compiler, namespaceResolver, ...sources];
		if (!this.linked?.key.every((part, index) => part === key[index])) {
			const hostPrefix = (prefix: string): string | undefined =>
				namespaceResolver?.(prefix) ?? undefined;
			const settings = { compiler, environment, hostPrefix, moduleCatalog: extras.moduleCatalog };
			this.linked = { key, query: withCodedError(() => link(tree, settings)) };
		}
		return { ...(this.linked as { query: LinkedQuery }).query, environment };
	}

	open(options: QueryOptions, extras: SessionExtras = {}): Session {
		const { program, output, environment } = this.prepare(options, extras);
		const overrides = parametersFromHost(options.parameters, environment.rules, {
			namespaceResolver: options.namespaceResolver ?? undefined,
		});
		const parameters = mergeParameters(declaredParameters(output, environment), overrides);
		const logger = { trace: extras.trace ?? traceToConsole };
		const run = withCodedError(() =>
			compilerFor(bindingFor(options.engine)).open(environment, { ...options, logger }),
		);
		// The engine takes 0, '' and false for no context item.
		const { contextItem } = options;
		const given = run.evaluation.focus() ?? ((contextItem ?? undefined) as Item | undefined);
		return {
			environment,
			parameters,
			*evaluate(focus = given) {
				try {
					yield* run.iterate(program.start(run, { focus, variables: extras.variables }));
				} catch (error) {
					throw explain(error, focus);
				}
			},
		};
	}

	/** In the host's own call, what `settings` leave open is as the host has registered it. */
	script(settings: QueryOptions): Element {
		const binding = bindingFor(settings.engine);
		return compilerFor(binding).script((run) => {
			const { program, environment } = this.prepare(
				mergeOptions<QueryOptions>(binding.environment.settings, settings),
			);
			run.evaluation.serveQuery(environment);
			const focus = run.evaluation.focus();
			return run.guarded(
				() => program.start(run, { focus }),
				(error) => explain(error, focus),
			);
		});
	}
}
