import type { Element } from 'fontoxpath';
import { withCodedErrors } from '../engine/errors.js';
import { XPathError } from '../src/errors.js';
import { serializeItems } from '../src/methods/index.js';
import type { Item } from '../src/model/items.js';
import { type Destination, toBytes, toChunks, toText } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import { withAwaitedResources } from './awaiting.js';
import { type AsyncQueryOptions, mergeOptions, type QueryOptions } from './options.js';
import { PreparedQuery, type Session, traceToConsole } from './prepared-query.js';

/** The options of each method add to, or override, the settings that the query was compiled with. */
export interface CompiledQuery {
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

export function serializeResult<Result>(
	items: Iterable<Item>,
	{ parameters, environment }: Pick<Session, 'parameters' | 'environment'>,
	destination: Destination<Result>,
): Result {
	// The engine's maps and arrays may be evaluated only as they are written.
	return destination(
		(options) => withCodedErrors(serializeItems(items, options)),
		resolveOptions(parameters, environment),
	);
}

function serializeSession<Result>(session: Session, destination: Destination<Result>): Result {
	return serializeResult(session.evaluate(), session, destination);
}

async function serializeAsync(query: PreparedQuery, options: AsyncQueryOptions): Promise<string> {
	const { resolveResource: moduleSource } = options;
	if (typeof moduleSource !== 'function')
		return serializeSession(query.open(options as QueryOptions), toText);
	// Only the last attempt's messages are real.
	let traced: string[] = [];
	try {
		return await withAwaitedResources(moduleSource, (resolveResource) => {
			traced = [];
			const extras = { moduleSource, trace: (message: string): void => void traced.push(message) };
			return serializeSession(query.open({ ...options, resolveResource }, extras), toText);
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

/** Parses and compiles an XQuery main module once, to be run many times. */
export function compileQuery(text: string, settings: AsyncQueryOptions = {}): CompiledQuery {
	const query = new PreparedQuery(text);
	const defaults = mergeOptions({}, settings) as QueryOptions;
	try {
		query.prepare(defaults);
	} catch (error) {
		if (!mayBeCured(error, settings)) throw error;
	}
	const open = (options: QueryOptions = {}): Session => query.open(mergeOptions(defaults, options));
	let script: Element | undefined;
	return {
		serialize: (options) => serializeSession(open(options), toText),
		serializeToBytes: (options) => serializeSession(open(options), toBytes),
		serializeToChunks: (options) => serializeSession(open(options), toChunks),
		serializeAsync: async (options = {}) =>
			serializeAsync(query, mergeOptions<AsyncQueryOptions>(defaults, options)),
		get script(): Element {
			script ??= query.script(defaults);
			return script;
		},
	};
}

/** Runs an XQuery main module, and serializes its result as its output declarations say. */
export function serializeQuery(text: string, options: QueryOptions = {}): string {
	return serializeSession(new PreparedQuery(text).open(options), toText);
}
