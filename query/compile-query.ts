import type { Element } from 'fontoxpath';
import { type HostLibrary, libraryOf } from '../engine/host-library.js';
import { bindingFor } from '../engine/register.js';
import { createScript } from '../engine/script.js';
import { XPathError } from '../src/errors.js';
import { type Destination, toBytes, toChunks, toText } from '../src/output/destinations.js';
import { AwaitedResources } from './awaiting.js';
import { traceToConsole } from './host/surroundings.js';
import { type AsyncQueryOptions, mergeOptions, type QueryOptions } from './options.js';
import { PreparedQuery, type SessionExtras } from './prepared-query.js';
import { now } from './runtime/run.js';
import { serializeResult } from './serialize-result.js';
import type { Session } from './session.js';

/** The options of each method add to, or override, the settings that the query was compiled with. */
export interface CompiledQuery {
	/** The items as JavaScript's values, as fontoxpath converts them. An integer past 2^53 is a bigint. */
	evaluate(options?: QueryOptions): unknown[];
	serialize(options?: QueryOptions): string;
	/** Like `serialize`, in the chosen `encoding`. */
	serializeToBytes(options?: QueryOptions): Uint8Array;
	/** Like `serializeToBytes`, but works only as fast as the chunks are read. */
	serializeToChunks(options?: QueryOptions): Iterable<Uint8Array>;
	/** Like `serialize`, but `resolveResource` may return a promise. */
	serializeAsync(options?: AsyncQueryOptions): Promise<string>;
	/** An XQueryX element that any `fontoxpath.evaluateXPath…` call takes in place of a query. */
	readonly script: Element;
}

export function hostLibrary(engine: QueryOptions['engine']): HostLibrary {
	return libraryOf(bindingFor(engine));
}

function write<Result>(session: Session, destination: Destination<Result>): Result {
	try {
		return serializeResult(session.evaluate(), session, destination);
	} catch (error) {
		throw session.placed(error);
	}
}

/** The time limit is for the query's own work, and not for the reader's. */
function chunksOf(session: Session): Iterable<Uint8Array> {
	const { run } = session.host;
	const chunks = write(session, toChunks);
	return (function* () {
		try {
			run.resume();
			for (const chunk of chunks) {
				run.pause();
				yield chunk;
				session.host.noteHostAction();
				run.resume();
			}
		} catch (error) {
			throw session.placed(error);
		}
	})();
}

function valuesOf(session: Session): unknown[] {
	try {
		return session.host.allToJavaScript(session.evaluateAll(), true);
	} catch (error) {
		throw session.placed(error);
	}
}

type Open = (options: QueryOptions, extras?: SessionExtras) => Session;

async function serializeAwaiting(
	open: Open,
	options: AsyncQueryOptions,
	resources: AwaitedResources,
): Promise<string> {
	const { resolveResource, source: moduleSource } = resources;
	const moment = now();
	// Only the last attempt's messages are real.
	let traced: string[] = [];
	const trace = (message: string): void => void traced.push(message);
	try {
		return await resources.complete(() => {
			traced = [];
			const session = open({ ...options, resolveResource }, { moduleSource, moment, trace });
			try {
				return write(session, toText);
			} finally {
				session.host.run.pause();
			}
		});
	} finally {
		for (const message of traced) traceToConsole(message);
	}
}

/** Whether the options of a run may yet supply what the settings lack: a prefix, or a module. */
function mayBeCured(error: unknown, { namespaceResolver }: AsyncQueryOptions): boolean {
	if (!(error instanceof XPathError)) return false;
	return (
		error.code === 'XQST0059' || (error.code === 'XPST0081' && namespaceResolver === undefined)
	);
}

/** Gives the requests for modules that are still under way, if there are any. */
function prepareAhead(query: PreparedQuery, settings: QueryOptions): AwaitedResources | undefined {
	const { resolveResource: moduleSource } = settings;
	const resources =
		typeof moduleSource === 'function' ? new AwaitedResources(moduleSource) : undefined;
	try {
		query.prepare(
			{ ...settings, resolveResource: resources?.resolveResource ?? moduleSource },
			{ moduleSource },
		);
	} catch (error) {
		if (resources?.isWaiting) return resources;
		if (!mayBeCured(error, settings)) throw error;
	}
	return undefined;
}

/** In the host's own call, what `settings` leave open is as the host has registered it. */
function scriptOf(query: PreparedQuery, settings: QueryOptions): Element {
	const binding = bindingFor(settings.engine);
	return createScript(binding, (hostCall) => {
		const options = mergeOptions<QueryOptions>(binding.environment.settings, settings);
		const namespaceResolver = (prefix: string): string | null | undefined =>
			options.namespaceResolver?.(prefix) ?? hostCall.names.namespaceResolver?.(prefix);
		const session = query.open(options, {
			hostCall,
			names: { ...hostCall.names, namespaceResolver },
		});
		if (session.isUpdating && hostCall.wantsUpdates) {
			throw new XPathError(
				'XUST0002',
				"A script has no pending updates. Use the query's evaluate for a changed copy, or give the engine the text of the query.",
			);
		}
		return session.host.guest.sequenceOf(session.evaluate());
	});
}

/** Parses and compiles an XQuery main module once, to be run many times. */
export function compileQuery(text: string, settings: AsyncQueryOptions = {}): CompiledQuery {
	const query = new PreparedQuery(text, hostLibrary);
	const { parameters: baseParameters, ...defaults } = mergeOptions({}, settings) as QueryOptions;
	let underWay = prepareAhead(query, defaults);
	const open: Open = (options, extras) =>
		query.open(mergeOptions(defaults, options), { ...extras, baseParameters });
	let script: Element | undefined;
	return {
		evaluate: (options = {}) => valuesOf(open(options)),
		serialize: (options = {}) => write(open(options), toText),
		serializeToBytes: (options = {}) => write(open(options), toBytes),
		serializeToChunks: (options = {}) => chunksOf(open(options)),
		async serializeAsync(options = {}) {
			const { resolveResource } = mergeOptions<AsyncQueryOptions>(defaults, options);
			if (typeof resolveResource !== 'function')
				return write(open(options as QueryOptions), toText);
			const resources =
				underWay?.source === resolveResource ? underWay : new AwaitedResources(resolveResource);
			if (resources === underWay) underWay = undefined;
			return serializeAwaiting(open, options, resources);
		},
		get script(): Element {
			script ??= scriptOf(query, defaults);
			return script;
		},
	};
}

/** Runs an XQuery main module, and serializes its result as its output declarations say. */
export function serializeQuery(text: string, options: QueryOptions = {}): string {
	return write(new PreparedQuery(text, hostLibrary).open(options), toText);
}
