import { quote, XPathError } from '../../src/errors.js';
import type { Resource } from '../../src/input/decode.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { Limits } from '../../src/limits.js';
import type { PrefixResolver } from '../../src/model/names.js';
import {
	type CoreSettings,
	type Policy,
	resolvePolicy,
	type SpecRules,
} from '../../src/settings.js';
import type { DecimalFormat } from '../format-number/decimal-format.js';

/** Gives the resource at a URI, or undefined if there is none. */
export interface ResourceResolver<Answer = Resource | undefined> {
	(absoluteUri: string, limits?: Pick<Limits, 'resourceBytes'>): Answer;
	/** For `collection`: the absolute URIs of what a collection holds, or undefined if it is none. */
	readonly list?: (absoluteUri: string) => readonly string[] | undefined;
	/** Used if the settings give no `baseUri`. */
	readonly baseUri?: string;
}

export interface FunctionSettings extends CoreSettings {
	/** The absolute URI against which relative ones are resolved. */
	baseUri?: string | URL;
	/** Without it, no query reads anything. */
	resolveResource?: ResourceResolver;
	/** Whether XML's external DTDs and entities are read, through `resolveResource`. Default: false. */
	externalEntities?: boolean;
	/** All that `environment-variable` can see. */
	environmentVariables?: Readonly<Record<string, string | undefined>>;
}

/** What a query's prolog adds to the settings. */
export interface StaticContext {
	/** Where an imported module was read from, and the base URI that a module declares. */
	readonly location?: string;
	readonly baseUri?: string;
	readonly defaultCollation?: string;
	/** As a collation has it. */
	readonly ordersAll?: boolean;
	/** `ofRun` is the host's, for a prefix that only the run comes upon. */
	readonly resolvePrefix: (prefix: string, ofRun?: PrefixResolver) => string | undefined;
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

const SETTING_NAMES = [
	'baseUri',
	'resolveResource',
	'externalEntities',
	'environmentVariables',
	'engine',
];

/** All that the functions know about where they run. */
export class Environment implements Policy {
	readonly settings: FunctionSettings;
	readonly rules: SpecRules;
	readonly limits: Limits;
	readonly baseUri: string | undefined;
	readonly staticContext = EMPTY_CONTEXT;
	/** An earlier registration gave a resolver, so the lack of one may be a mistake. */
	hasLostResolver = false;
	/** Set for a whole query, which ends in an error rather than fill the heap. */
	requireRoom: ((bytes: number) => void) | undefined = undefined;

	declare noteGuess?: XmlOptions['noteGuess'];

	/** `otherNames` are the settings that the caller reads itself. */
	constructor(settings: FunctionSettings, otherNames: readonly string[] = []) {
		const policy = resolvePolicy(settings, [...SETTING_NAMES, ...otherNames]);
		this.settings = { ...settings };
		this.rules = policy.rules;
		this.limits = policy.limits;

		const {
			resolveResource,
			baseUri = resolveResource?.baseUri,
			environmentVariables = {},
		} = settings;
		if (resolveResource !== undefined && typeof resolveResource !== 'function') {
			throw new XPathError('XPTY0004', 'The setting resolveResource must be a function.');
		}
		if (typeof (settings.externalEntities ?? false) !== 'boolean') {
			throw new XPathError('XPTY0004', 'The setting externalEntities must be true or false.');
		}
		if (Object(environmentVariables) !== environmentVariables) {
			throw new XPathError('XPTY0004', 'The setting environmentVariables must be an object.');
		}
		this.baseUri = baseUri === undefined ? undefined : absoluteUri(String(baseUri));
	}

	/** The same, as a part of a query sees it. */
	within(staticContext: StaticContext): Environment {
		const { location: base = this.baseUri, baseUri: declared } = staticContext;
		// An absolute URI stays as it is declared; URL would add a slash or change its case.
		const isAbsolute = /^[A-Za-z][\w+.-]*:/.test(declared ?? '');
		const baseUri = isAbsolute
			? declared
			: declared === undefined
				? base
				: absoluteUri(declared, base);
		return Object.assign(Object.create(this), { staticContext, baseUri });
	}
}
