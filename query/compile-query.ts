import type { Element } from 'fontoxpath';
import { type HostLibrary, libraryOf } from '../engine/host-library.js';
import { bindingFor } from '../engine/register.js';
import { createScript } from '../engine/script.js';
import { XPathError } from '../src/errors.js';
import type { Item } from '../src/model/items.js';
import type { Bytes } from '../src/output/destinations.js';
import { type Destination, toBytes, toChunks, toText } from '../src/output/destinations.js';
import type { AwaitedResources } from './awaited-resources.js';
import { awaited } from './awaited-resources.js';
import { type AsyncQueryOptions, mergeOptions, type QueryOptions } from './options.js';
import { PreparedQuery, type SessionExtras } from './prepared-query.js';
import { serializeResult } from './serialize-result.js';
import type { Session } from './session.js';

/** The options of each method add to, or override, the settings that the query was compiled with. */
export interface CompiledQuery {
	/** The items as JavaScript's values, as fontoxpath converts them. An integer past 2^53 is a bigint, and a duration a string. */
	evaluate(options?: QueryOptions): unknown[];
	serialize(options?: QueryOptions): string;
	/** Like `serialize`, in the chosen `encoding`. */
	serializeToBytes(options?: QueryOptions): Bytes;
	/** Like `serializeToBytes`, but works only as fast as the chunks are read. */
	serializeToChunks(options?: QueryOptions): Iterable<Bytes>;
	/** Like `serialize`, but `resolveResource` and the host's functions may return promises. */
	serializeAsync(options?: AsyncQueryOptions): Promise<string>;
	/** An XQueryX element that any `fontoxpath.evaluateXPath…` call takes in place of a query. */
	readonly script: Element;
}

export function hostLibrary(engine: QueryOptions['engine']): HostLibrary {
	return libraryOf(bindingFor(engine));
}

/** On a compiled query: its text and its settings. All copies of this package can read them. */
export const COMPILED = Symbol.for('fontoxpath-serialize.compiled');

export interface CompiledParts {
	readonly text: string;
	readonly query: unknown;
	readonly defaults: QueryOptions;
	readonly baseParameters: QueryOptions['parameters'];
}

function write<Result>(
	session: Session,
	destination: Destination<Result>,
	items: Iterable<Item> = session.evaluate(),
): Result {
	try {
		return serializeResult(items, session, destination);
	} catch (error) {
		throw session.placed(error);
	}
}

function whole<Result>(session: Session, destination: Destination<Result>): Result {
	const result = write(session, destination);
	session.deliver();
	return result;
}

/** The time limit is for the query's own work, and not for the reader's. */
function chunksOf(session: Session): Iterable<Bytes> {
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
			session.deliver();
		} catch (error) {
			throw session.placed(error);
		}
	})();
}

function valuesOf(session: Session): unknown[] {
	try {
		const values = session.host.allToJavaScript(session.evaluateAll(), false);
		session.deliver();
		return values;
	} catch (error) {
		throw session.placed(error);
	}
}

type Open = (options: QueryOptions, extras?: SessionExtras) => Session;

/** The query starts again for each module that it imports. Once it runs, it goes on where it has waited. */
async function serializeAwaiting(
	open: Open,
	options: AsyncQueryOptions,
	{ resolveResource, source: moduleSource, waiter }: AwaitedResources,
): Promise<string> {
	const session = await waiter.complete(() =>
		open({ ...options, resolveResource }, { moduleSource, waiter }),
	);
	if (session.mayWait) waiter.run = session.host.run;
	const text = write(
		session,
		toText,
		session.mayWait ? await waiter.complete(() => session.gather()) : undefined,
	);
	await session.host.deliveries.deliverAsync();
	return text;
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
	const resources = awaited(settings.resolveResource);
	try {
		query.prepare(
			{ ...settings, resolveResource: resources.resolveResource },
			{ moduleSource: resources.source },
		);
	} catch (error) {
		if (resources.waiter.isWaiting) return resources;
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
		if (!session.isUpdating) return session.host.guest.sequenceOf(session.evaluate());
		const items = session.evaluateAll();
		session.deliver();
		return session.host.guest.sequenceOf(items.values());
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
	const compiled: CompiledQuery = {
		evaluate: (options = {}) => valuesOf(open(options)),
		serialize: (options = {}) => whole(open(options), toText),
		serializeToBytes: (options = {}) => whole(open(options), toBytes),
		serializeToChunks: (options = {}) => chunksOf(open(options)),
		async serializeAsync(options = {}) {
			const { resolveResource } = mergeOptions<AsyncQueryOptions>(defaults, options);
			const resources =
				underWay && underWay.source === resolveResource ? underWay : awaited(resolveResource);
			if (resources === underWay) underWay = undefined;
			return serializeAwaiting(open, options, resources);
		},
		get script(): Element {
			script ??= scriptOf(query, defaults);
			return script;
		},
	};
	const parts: CompiledParts = { text, query, defaults, baseParameters };
	return Object.defineProperty(compiled, COMPILED, { value: parts });
}

/** Runs an XQuery main module, and serializes its result as its output declarations say. */
export function serializeQuery(text: string, options: QueryOptions = {}): string {
	return whole(new PreparedQuery(text, hostLibrary).open(options), toText);
}
