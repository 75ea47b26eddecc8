import { Document } from 'slimdom';
import { toCodedError, withCodedErrors } from '../engine/errors.js';
import { bindingFor, type Settings } from '../engine/register.js';
import { Environment } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import { serializeItems } from '../src/methods/index.js';
import type { Item } from '../src/model/items.js';
import { type Destination, toText } from '../src/output/destinations.js';
import { parametersFromObject } from '../src/parameters/from-object.js';
import { overrideParameters } from '../src/parameters/read.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues, SerializationParameters } from '../src/parameters/table.js';
import { declaredParameters } from './output-declarations.js';
import { PREDECLARED_PREFIXES, readProlog } from './prolog.js';
import { rewriteModule } from './rewrite.js';

export interface QueryOptions extends Settings {
	/** Any value that fontoxpath takes as a context item. */
	contextItem?: unknown;
	/** By name, as fontoxpath takes them. */
	variables?: Readonly<Record<string, unknown>>;
	/** These override what the query declares. */
	parameters?: SerializationParameters;
}

export interface QueryResult {
	/** Evaluated as they are read, once. */
	readonly items: Iterable<Item>;
	readonly parameters: ParameterValues;
	readonly environment: Environment;
}

function mergeParameters(declared: ParameterValues, overrides: ParameterValues): ParameterValues {
	const merged = overrideParameters(declared, overrides);
	const wantsDeclaration =
		declared.method === 'xml' || 'standalone' in merged || 'version' in merged;
	return wantsDeclaration ? { 'omit-xml-declaration': false, ...merged } : merged;
}

export function runQuery(query: string, options: QueryOptions): QueryResult {
	if (typeof query !== 'string') throw new XPathError('XPTY0004', 'The query must be a string.');
	try {
		const prolog = readProlog(query);
		const environment = new Environment(options, prolog, [
			'contextItem',
			'variables',
			'parameters',
		]);
		const overrides = parametersFromObject(options.parameters, environment.rules);
		const parameters = mergeParameters(declaredParameters(prolog, environment), overrides);

		const binding = bindingFor(options.engine);
		// By default the engine would take namespaces from the context node, which XQuery does not.
		const namespaceResolver = (prefix: string): string | null =>
			PREDECLARED_PREFIXES.get(prefix) ?? null;
		const module = binding.parse(prolog.engineText, namespaceResolver);
		rewriteModule(module);
		const items = binding.run(module, {
			contextItem: options.contextItem,
			variables: options.variables,
			currentContext: environment,
			nodesFactory: new Document(),
			namespaceResolver,
		});
		return { items, parameters, environment };
	} catch (error) {
		throw toCodedError(error);
	}
}

export function serializeResult<Result>(
	{ items, parameters, environment }: QueryResult,
	destination: Destination<Result>,
): Result {
	const options = resolveOptions(parameters, environment);
	return destination((settled) => withCodedErrors(serializeItems(items, settled)), options);
}

/** Runs an XQuery main module, and serializes its result as its output declarations say. */
export function serializeQuery(query: string, options: QueryOptions = {}): string {
	return serializeResult(runQuery(query, options), toText);
}
