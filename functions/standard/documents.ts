// Functions and Operators, 14.6: what a query can learn of the world outside it.

import { descriptionOf, LimitError, XPathError } from '../../src/errors.js';
import { HeapError } from '../../src/heap.js';
import { decodeResource } from '../../src/input/decode.js';
import type { Item, NodeItem } from '../../src/model/items.js';
import { toValue } from '../../src/model/items.js';
import { concatenate } from '../../src/model/sequences.js';
import { type CallContext, mapTurns, perEvaluation } from '../context/call-context.js';
import {
	cannotRead,
	fetchStable,
	knownResources,
	requireResolver,
	resolveUri,
	xmlResource,
} from '../context/resources.js';
import { type Declaration, define } from '../declarations/define.js';
import { jsonToItems } from '../parse-json.js';
import { isValidReference } from './uri-syntax.js';
import { anyUri } from './uris.js';

export const knownDocuments = perEvaluation(() => new Map<string, NodeItem>());
const knownCollections = perEvaluation(() => new Map<string, readonly string[]>());

/** The query itself has changed what is at a URI, or below it if that ends in a slash. */
export function forgetResource(uri: string, context: CallContext): void {
	knownCollections(context).clear();
	for (const known of [knownDocuments(context), knownResources(context)]) {
		const stale = uri.endsWith('/')
			? [...known.keys()].filter((one) => one.startsWith(uri))
			: [uri];
		for (const one of stale) known.delete(one);
	}
}

/** These functions have one code for all that can go wrong in reading. */
export function retrieve<Result>(href: string, invalidCode: string, read: () => Result): Result {
	try {
		return read();
	} catch (cause) {
		if (!(cause instanceof XPathError) || cause instanceof HeapError) throw cause;
		const Kind = cause instanceof LimitError ? LimitError : XPathError;
		throw new Kind(isValidReference(href) ? 'FODC0002' : invalidCode, descriptionOf(cause), {
			cause,
		});
	}
}

function loadDocument(href: string, context: CallContext): NodeItem {
	if (knownDocuments(context).size === 0) requireResolver(href, context.environment);
	const uri = resolveUri(href, context.environment.baseUri);
	let item = knownDocuments(context).get(uri);
	if (item === undefined) {
		const resource = fetchStable(href, context);
		item = context.build(xmlResource(resource, context.environment), {
			baseUri: uri,
			documentUri: uri,
		});
		knownDocuments(context).set(uri, item);
	}
	return item;
}

function readDocument(href: string | undefined, context: CallContext): NodeItem | undefined {
	return href === undefined
		? undefined
		: retrieve(href, 'FODC0005', () => loadDocument(href, context));
}

function listCollection(href: string, context: CallContext): readonly string[] {
	const { environment } = context;
	const resolver = requireResolver(href, environment);
	const uri = href && resolveUri(href, environment.baseUri);
	const uris = knownCollections(context).get(uri) ?? resolver.list?.(uri);
	if (!Array.isArray(uris)) {
		const reason = resolver.list
			? 'there is no such collection'
			: 'resolveResource has no method list';
		throw cannotRead(uri || 'the default collection', reason);
	}
	knownCollections(context).set(uri, uris);
	return uris;
}

/** JSON goes by its name; of the rest, what does not start as XML does is text. */
function loadMember(uri: string, context: CallContext): Item | null {
	const resource = fetchStable(uri, context);
	if (/\.json$/i.test(uri)) {
		return jsonToItems(decodeResource(resource, 'json', uri), {}, context.environment, uri);
	}
	if (/\.xml$/i.test(uri)) return loadDocument(uri, context);
	const text = decodeResource(resource, 'xml', uri);
	return /^\s*</.test(text) ? loadDocument(uri, context) : text;
}

function collection(
	name: string,
	returns: string,
	load: (uri: string, context: CallContext) => Item | null,
): Declaration {
	return define(`${name}($source as xs:string? := ()) as ${returns}`, {
		readsResources: true,
		run: (href = '', context) =>
			retrieve(href, 'FODC0004', () =>
				concatenate(mapTurns(listCollection(href, context), context, (uri) => load(uri, context))),
			),
	});
}

function environmentOf({ environment }: CallContext): [string, string][] {
	const entries = Object.entries(environment.settings.environmentVariables ?? {});
	return entries.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
}

export const DOCUMENT_FUNCTIONS: readonly Declaration[] = [
	define('doc($source as xs:string?) as document-node()?', {
		readsResources: true,
		run: readDocument,
	}),
	define('doc-available($source as xs:string?) as xs:boolean', {
		readsResources: true,
		run(href, context) {
			try {
				return readDocument(href, context) !== undefined;
			} catch (error) {
				const isUnreadable = error instanceof XPathError && error.code.startsWith('FODC');
				if (isUnreadable && !(error instanceof LimitError)) return false;
				throw error;
			}
		},
	}),
	collection('collection', 'item()*', loadMember),
	collection('uri-collection', 'xs:anyURI*', anyUri),
	define('environment-variable($name as xs:string) as xs:string?', {
		run: (sought, context) => environmentOf(context).find(([name]) => name === sought)?.[1],
	}),
	define('available-environment-variables() as xs:string*', {
		run: (context) => toValue(environmentOf(context).map(([name]) => name)),
	}),
];
