// fontoxpath's evaluateXPath, on the compiler.

import fontoxpath, { type EvaluableExpression, type IDomFacade, type Options } from 'fontoxpath';
import type { Binding } from '../../engine/binding.js';
import { withCodedError } from '../../engine/errors.js';
import type { HostNames } from '../../engine/host-call.js';
import { type HostLibrary, libraryOf } from '../../engine/host-library.js';
import { bindingFor } from '../../engine/register.js';
import type { Environment } from '../../functions/context/environment.js';
import { XPathError } from '../../src/errors.js';
import type { DocumentWriter } from '../../src/model/dom-builder.js';
import { PreparedQuery, queryEnvironment } from '../prepared-query.js';
import type { Session } from '../session.js';
import type { Grammar } from '../syntax/scanner.js';
import { traceLines } from '../trace-lines.js';
import { resultAs } from './results.js';

/** For each language. The oldest query gives way. */
const MAX_QUERIES = 2000;

interface Language extends Grammar {
	readonly queries: Map<string, PreparedQuery>;
}

const LANGUAGES = new Map<unknown, Language>(
	['XPath', 'XQuery', 'XQueryUpdate'].flatMap((name) =>
		['3.1', '4.0'].map(
			(version) =>
				[
					name + version,
					{ isXPath: name === 'XPath', isDraft: version === '4.0', queries: new Map() },
				] as const,
		),
	),
);
const XPATH = LANGUAGES.get('XPath3.1') as Language;
const NO_OPTIONS: Options = {};

let engine: { readonly binding: Binding; readonly library: HostLibrary } | undefined;
let settled: { readonly registered: Environment; readonly environment: Environment } | undefined;

function ownEngine(): NonNullable<typeof engine> {
	engine ??= { binding: bindingFor(), library: libraryOf(bindingFor()) };
	return engine;
}

const ownLibrary = (): HostLibrary => ownEngine().library;

function registeredEnvironment(): Environment {
	const { environment: registered } = ownEngine().binding;
	if (settled?.registered !== registered)
		settled = { registered, environment: queryEnvironment(registered.settings) };
	return settled.environment;
}

function queryFor(text: string, { language, disableCache }: Options): PreparedQuery {
	const grammar = LANGUAGES.get(language) ?? XPATH;
	const { queries } = grammar;
	const known = disableCache ? undefined : queries.get(text);
	if (known !== undefined) return known;
	const query = new PreparedQuery(text, ownLibrary, grammar);
	if (disableCache) return query;
	if (queries.size === MAX_QUERIES) queries.delete(queries.keys().next().value as string);
	queries.set(text, query);
	return query;
}

function namesOf(options: Options, contextItem: unknown): HostNames {
	const node = contextItem as Partial<Pick<Node, 'lookupNamespaceURI'>> | null | undefined;
	return {
		namespaceResolver:
			options.namespaceResolver ?? ((prefix) => node?.lookupNamespaceURI?.(prefix || null)),
		functionNameResolver: options.functionNameResolver,
		defaultFunctionNamespaceURI: options.defaultFunctionNamespaceURI,
		moduleImports: options.moduleImports,
	};
}

/** Under `debug`, the message shows the place and the calls that led there. */
function withTrace(error: unknown): unknown {
	if (error instanceof XPathError)
		error.message = [
			error.message,
			...traceLines(error, ({ line, column }) => `${line}:${column}`),
		].join('\n');
	return error;
}

export function evaluateXPath(
	selector: EvaluableExpression,
	contextItem?: unknown,
	domFacade?: IDomFacade | null,
	variables?: Readonly<Record<string, unknown>> | null,
	returnType?: number,
	given?: Options | null,
): unknown {
	// XQueryX is the engine's to read, and what is no query at all is its to refuse.
	if (typeof selector !== 'string' || selector === '')
		return fontoxpath.evaluateXPath(selector, contextItem, domFacade, variables, returnType, given);
	const options = given ?? NO_OPTIONS;
	const { currentContext, nodesFactory, logger } = options;
	let session: Session | undefined;
	try {
		// As in the engine, a fault in a module that has been registered since then shows now.
		if (options.moduleImports) withCodedError(fontoxpath.finalizeModuleRegistration);
		session = queryFor(selector, options).start(
			registeredEnvironment(),
			{ contextItem, domFacade, variables: variables ?? undefined, currentContext, nodesFactory },
			{
				names: namesOf(options, contextItem),
				logger: (message) => (logger ? logger.trace(message) : console.log(message)),
				documentWriter: options.documentWriter as DocumentWriter | undefined,
				xmlSerializer: options.xmlSerializer,
			},
		);
		if (session.isUpdating)
			throw new XPathError(
				'XUST0001',
				'Updating expressions should be evaluated by evaluateUpdatingExpression.',
			);
		return resultAs(returnType, session, selector);
	} catch (thrown) {
		const error = session?.placed(thrown) ?? thrown;
		throw options.debug ? withTrace(error) : error;
	}
}
