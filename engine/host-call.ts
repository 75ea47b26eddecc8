// What the host has given the engine in a call that runs a script.

import { Document } from 'slimdom';
import { type DocumentWriter, documentOf } from '../src/model/dom-builder.js';
import type { ExpandedName } from '../src/model/names.js';
import type { Binding } from './binding.js';
import { unsupported } from './errors.js';
import { capture } from './evaluate.js';
import { factoryIn } from './host-dom.js';
import {
	type Contexts,
	type EngineItem,
	type Minified,
	type NodePointer,
	property,
} from './types.js';
import { element, PRIVATE_NAMESPACE } from './xqueryx.js';

/** As fontoxpath's options have them. */
export interface HostNames {
	readonly namespaceResolver?: ((prefix: string) => string | null | undefined) | undefined;
	readonly functionNameResolver?:
		| ((name: { prefix: string; localName: string }, arity: number) => ExpandedName | null)
		| undefined;
	readonly defaultFunctionNamespaceURI?: string | undefined;
	/** By prefix: the namespaces of the host's modules that the query need not import itself. */
	readonly moduleImports?: Readonly<Record<string, string>> | undefined;
}

/** An option that the call leaves out is undefined. */
export interface HostCall {
	readonly contexts: Contexts;
	readonly domFacade: object | undefined;
	readonly nodesFactory: object | undefined;
	readonly documentWriter: DocumentWriter | undefined;
	readonly currentContext: unknown;
	readonly trace: (message: string) => void;
	readonly names: HostNames;
	/** It is one of the engine's calls for updating expressions. */
	readonly wantsUpdates: boolean;
}

type Path = readonly string[];

/** The keys that lead from an object to a value. */
function pathTo(root: unknown, sought: unknown): Path {
	const pending: [unknown, Path][] = [[root, []]];
	const seen = new Set<unknown>();
	for (const [value, path] of pending) {
		if (value === sought) return path;
		if (typeof value !== 'object' || value === null || seen.size === seen.add(value).size) continue;
		for (const [key, member] of Object.entries(value)) pending.push([member, [...path, key]]);
	}
	throw unsupported('its static context has not the resolvers');
}

function follow<Found>(root: unknown, path: Path): Found {
	return path.reduce((value, key) => (value as Minified | undefined)?.[key], root) as Found;
}

/** Gives the means to read a call's resolvers from its static context. */
function namesReader(binding: Binding): (statics: unknown) => HostNames {
	const [namespaceResolver, functionNameResolver] = [() => null, () => null];
	const declaration = element(
		'namespaceDecl',
		element('prefix', 'p'),
		element('uri', PRIVATE_NAMESPACE),
	);
	const [, , probed] = capture(binding, [], [], {
		namespaceResolver,
		functionNameResolver,
		defaultFunctionNamespaceURI: PRIVATE_NAMESPACE,
	}).contexts;
	const [toNamespaces, toFunctions, toDefault] = [
		namespaceResolver,
		functionNameResolver,
		PRIVATE_NAMESPACE,
	].map((one) => pathTo(probed, one));
	const toImports = pathTo(
		capture(binding, [declaration], []).contexts[2],
		PRIVATE_NAMESPACE,
	).slice(0, -1);
	const ofContextNode = String(
		follow(capture(binding, [], [], { contextItem: new Document() }).contexts[2], toNamespaces),
	);
	return (statics) => {
		const resolver = follow<HostNames['namespaceResolver']>(statics, toNamespaces);
		return {
			// The namespaces of the context node are not in scope for a query.
			namespaceResolver: String(resolver) === ofContextNode ? undefined : resolver,
			functionNameResolver: follow(statics, toFunctions),
			defaultFunctionNamespaceURI: follow(statics, toDefault),
			moduleImports: follow(statics, toImports),
		};
	};
}

export function callDescriber(
	binding: Binding,
): (contexts: Contexts, wantsUpdates: boolean) => HostCall {
	const { parts } = binding;
	const { keys } = parts.internals;
	const readNames = namesReader(binding);
	const usualWriter = capture(binding, [], []).contexts[1][keys.documentWriter];
	return (contexts, wantsUpdates) => {
		const [dynamic, parameters, statics] = contexts;
		const focus = property<EngineItem | null>(dynamic, keys.focus)?.value as
			| NodePointer
			| undefined;
		const facade = parts.trees.facadeIn(parameters);
		const logger = property<{ trace(message: string): void }>(parameters, keys.logger);
		const writer = property<DocumentWriter>(parameters, keys.documentWriter);
		return {
			contexts,
			domFacade: parts.trees.ofFacade(facade) && facade,
			nodesFactory: factoryIn(parameters, keys) ?? documentOf(focus?.node),
			documentWriter: writer === usualWriter ? undefined : writer,
			currentContext: parameters[keys.currentContext] ?? undefined,
			trace: (message) => logger.trace(message),
			names: readNames(statics),
			wantsUpdates,
		};
	};
}
