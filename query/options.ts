import type { Settings } from '../engine/register.js';
import type { Variables } from '../engine/types.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import type { Resource } from '../src/input/decode.js';
import type { HostParameters } from '../src/parameters/from-host.js';
import type { DeliveryOptions } from './deliveries.js';
import type { Message } from './messages.js';

export interface QueryOptions extends Settings, DeliveryOptions {
	/** Any value that fontoxpath takes as a context item. */
	contextItem?: unknown;
	/** By local or `Q{uri}local` name, as fontoxpath takes them. */
	variables?: Variables;
	/** These override what the query declares. */
	parameters?: HostParameters;
	/** As in fontoxpath. */
	domFacade?: object | null;
	/** As in fontoxpath. By default nodes are made in the DOM of the context item, or in slimdom. */
	nodesFactory?: object;
	/** Gives the namespace of a prefix that the query does not declare; `''` is the default one. */
	namespaceResolver?: (prefix: string) => string | null | undefined;
	/** What the host's custom functions get as their `currentContext`. */
	currentContext?: unknown;
	/** Gets fn:trace, fn:message and warnings. By default they go to `console.error`. */
	onMessage?: (message: Message) => void;
}

export interface AsyncQueryOptions extends Omit<QueryOptions, 'resolveResource'> {
	resolveResource?: ResourceResolver<Resource | undefined | Promise<Resource | undefined>>;
}

/** Those beyond the settings of `registerFunctions`. */
export const OPTION_NAMES = [
	'contextItem',
	'variables',
	'parameters',
	'domFacade',
	'nodesFactory',
	'namespaceResolver',
	'currentContext',
	'onMessage',
	'writeResource',
	'fileSystem',
];

function isRecord(value: unknown): value is object {
	return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

/** The options of `base`, but for those that `overrides` gives a value. So too their limits and variables. */
export function mergeOptions<Options extends object>(base: Options, overrides: Options): Options {
	if (typeof overrides !== 'object' || overrides === null) {
		throw new XPathError('XPTY0004', 'The settings must be an object.');
	}
	const given = (options: object): [string, unknown][] =>
		Object.entries(options).filter(([, value]) => value !== undefined);
	const merged = given(overrides).map(([name, value]) => {
		const earlier = base[name as keyof Options];
		const mergesByKey =
			(name === 'limits' || name === 'variables') && isRecord(earlier) && isRecord(value);
		return [name, mergesByKey ? { ...earlier, ...Object.fromEntries(given(value)) } : value];
	});
	return { ...base, ...Object.fromEntries(merged) };
}

/** Each option with the method that shows it to be of the right kind. */
const METHODS = {
	domFacade: 'getChildNodes',
	nodesFactory: 'createElementNS',
	namespaceResolver: 'call',
	onMessage: 'call',
	writeResource: 'call',
};

export function checkOptions(options: QueryOptions): void {
	for (const [name, method] of Object.entries(METHODS)) {
		const value = options[name as keyof typeof METHODS] as
			| Record<string, unknown>
			| null
			| undefined;
		if (value === undefined || value === null || typeof value[method] === 'function') continue;
		const expected =
			method === 'call' ? 'be a function' : `have the method ${method}, as in fontoxpath`;
		throw new XPathError('XPTY0004', `The option ${name} must ${expected}.`);
	}
	const { variables, fileSystem } = options;
	if (fileSystem && typeof fileSystem.deliver !== 'function')
		throw new XPathError(
			'XPTY0004',
			"The option fileSystem must come from fileSystem() of 'fontoxpath-serialize/node'.",
		);
	if (variables !== undefined && variables !== null && !isRecord(variables)) {
		throw new XPathError('XPTY0004', 'The option variables must be a plain object.');
	}
}
