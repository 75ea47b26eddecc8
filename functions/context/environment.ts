import { quote, XPathError } from '../../src/errors.js';
import type { Resource } from '../../src/input/decode.js';
import type { Limits } from '../../src/limits.js';
import type { PrefixResolver } from '../../src/model/names.js';
import {
	type CoreSettings,
	type Policy,
	resolvePolicy,
	type SpecRules,
} from '../../src/settings.js';
import type { DecimalFormat } from '../format-number/decimal-format.js';

/** Gives the resource at a URI, or undefined if there is none. It cannot be asynchronous. */
export interface ResourceResolver {
	(absoluteUri: string, limits?: Pick<Limits, 'resourceBytes'>): Resource | undefined;
	/** Used if the settings give no `baseUri`. */
	readonly baseUri?: string;
}

export interface FunctionSettings extends CoreSettings {
	/** The absolute URI against which relative ones are resolved. */
	baseUri?: string | URL;
	/** Without it, no query reads anything. */
	resolveResource?: ResourceResolver;
}

/** What a query's prolog adds to the settings. */
export interface StaticContext {
	readonly baseUri?: string;
	readonly resolvePrefix: PrefixResolver;
	/** By URI-qualified name; the default format is under `''`. */
	readonly decimalFormats: ReadonlyMap<string, DecimalFormat>;
}

const EMPTY_CONTEXT: StaticContext = { resolvePrefix: () => undefined, decimalFormats: new Map() };

function absoluteUri(uri: string, base?: string): string {
	try {
		return new URL(uri, base).href;
	} catch {
		throw new XPathError(
			'FONS0005',
			`The base URI ${quote(uri)} is not absolute; for a path, use pathToFileURL.`,
		);
	}
}

/** All that the functions know about where they run. */
export class Environment implements Policy {
	readonly rules: SpecRules;
	readonly limits: Limits;
	readonly baseUri: string | undefined;
	readonly resolveResource: ResourceResolver | undefined;

	constructor(
		settings: FunctionSettings,
		readonly staticContext = EMPTY_CONTEXT,
		otherNames: readonly string[] = [],
	) {
		const policy = resolvePolicy(settings, ['baseUri', 'resolveResource', 'engine', ...otherNames]);
		this.rules = policy.rules;
		this.limits = policy.limits;

		const { resolveResource, baseUri = resolveResource?.baseUri } = settings;
		if (resolveResource !== undefined && typeof resolveResource !== 'function') {
			throw new XPathError('XPTY0004', 'The setting resolveResource must be a function.');
		}
		this.resolveResource = resolveResource;
		const base = baseUri === undefined ? undefined : absoluteUri(String(baseUri));
		const declared = staticContext.baseUri;
		this.baseUri = declared === undefined ? base : absoluteUri(declared, base);
	}
}
