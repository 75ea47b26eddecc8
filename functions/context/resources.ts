import { because, LimitError, messageOf, quote, XPathError } from '../../src/errors.js';
import { decodeResource, type Resource } from '../../src/input/decode.js';
import { xmlTree } from '../../src/input/xml/parse.js';
import type { ExternalText, XmlOptions } from '../../src/input/xml/scanner.js';
import { describeLimit } from '../../src/limits.js';
import type { TreeSource } from '../../src/model/tree-events.js';
import { type CallContext, perEvaluation } from './call-context.js';
import type { Environment, ResourceResolver } from './environment.js';

export interface FetchedResource extends Resource {
	readonly uri: string;
}

export function cannotRead(uri: string, reason: string, cause?: unknown): XPathError {
	return new XPathError('FOUT1170', `Cannot read ${uri}: ${reason}.`, { cause });
}

export function tooLarge(uri: string, resourceBytes: number): XPathError {
	const limit = describeLimit('resourceBytes', resourceBytes);
	return because(
		'too large',
		new LimitError('FOUT1170', `Cannot read ${uri}: it is larger than ${limit}.`),
	);
}

export function resolveUri(href: string, baseUri: string | undefined): string {
	if (href.includes('#')) {
		throw cannotRead(quote(href), 'it has a fragment identifier; write a "#" in a name as %23');
	}
	try {
		// A percent sign that starts no escape can only be part of a name.
		return new URL(href.replace(/%(?![\dA-Fa-f]{2})/g, '%25'), baseUri).href;
	} catch {
		const cure = baseUri === undefined ? '; give an absolute URI, or the setting baseUri' : '';
		throw cannotRead(quote(href), `it does not resolve to an absolute URI${cure}`);
	}
}

export function isPromise<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
	return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function isResource(value: unknown): value is Resource {
	const { content } = value as Resource;
	return (
		typeof content === 'string' || Object.prototype.toString.call(content) === '[object Uint8Array]'
	);
}

export function requireResolver(href: string, environment: Environment): ResourceResolver {
	const { resolveResource } = environment.settings;
	if (resolveResource !== undefined) return resolveResource;
	throw cannotRead(
		quote(href),
		environment.hasLostResolver
			? 'a later call of registerFunctions or registerStandardFunctions, perhaps by a library, ' +
					'has removed the setting resolveResource; register yours last'
			: 'queries read nothing without the setting resolveResource; for files, give it ' +
					"fileResolver(folder) from 'fontoxpath-serialize/node'",
	);
}

/** `known` holds what has been read already, by URI. */
export function fetchResource(
	href: string,
	environment: Environment,
	known = new Map<string, FetchedResource>(),
): FetchedResource {
	const resolveResource = requireResolver(href, environment);
	const { baseUri, limits } = environment;
	const uri = resolveUri(href, baseUri);
	const earlier = known.get(uri);
	if (earlier !== undefined) return earlier;

	let resource: unknown;
	try {
		resource = resolveResource(uri, { resourceBytes: limits.resourceBytes });
	} catch (error) {
		throw error instanceof XPathError ? error : cannotRead(uri, messageOf(error), error);
	}
	if (resource === undefined || resource === null) {
		throw cannotRead(uri, 'there is no such resource');
	}
	if (isPromise(resource)) {
		resource.then(undefined, () => {});
		// No query may take this for a missing resource.
		throw new LimitError('FOUT1170', `Cannot read ${uri}: only serializeAsync takes a promise.`);
	}
	if (!isResource(resource)) {
		throw cannotRead(uri, 'resolveResource must return { content: Uint8Array | string }');
	}
	if (resource.content.length > limits.resourceBytes) throw tooLarge(uri, limits.resourceBytes);
	const fetched = { uri, content: resource.content, encoding: resource.encoding ?? undefined };
	known.set(uri, fetched);
	return fetched;
}

export const knownResources = perEvaluation(() => new Map<string, FetchedResource>());

/** Within one evaluation a URI always gives the same resource (Functions and Operators, 14.6.7). */
export function fetchStable(href: string, context: CallContext): FetchedResource {
	return fetchResource(href, context.environment, knownResources(context));
}

/** How to read an XML text. `name` is what errors call it. */
export function xmlOptions(
	name: string,
	baseUri: string | undefined,
	environment: Environment,
): XmlOptions {
	const { limits, settings, noteGuess } = environment;
	const readEntity = (systemId: string, base: string | undefined): ExternalText => {
		const resource = fetchResource(resolveUri(systemId, base), environment);
		return { text: decodeResource(resource, 'xml', resource.uri), uri: resource.uri };
	};
	return {
		name,
		limits,
		baseUri,
		noteGuess,
		readEntity: settings.externalEntities ? readEntity : undefined,
	};
}

export function xmlResource(resource: FetchedResource, environment: Environment): TreeSource {
	const { uri } = resource;
	return xmlTree(decodeResource(resource, 'xml', uri), xmlOptions(uri, uri, environment));
}
