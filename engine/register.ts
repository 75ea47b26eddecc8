import fontoxpath from 'fontoxpath';
import { Environment, type FunctionSettings } from '../functions/context/environment.js';
import type { Declaration } from '../functions/declarations/define.js';
import { CORE_CONVERSIONS, CORE_FUNCTIONS } from '../functions/index.js';
import { type Binding, bind } from './binding.js';
import type { Fontoxpath } from './types.js';

export interface Settings extends FunctionSettings {
	/** The copy of fontoxpath to use, if it is not the one that this package imports. */
	engine?: Fontoxpath;
}

export function bindingFor(engine: Fontoxpath = fontoxpath): Binding {
	return bind(engine);
}

/** What has been registered with an engine, by any copy of this package. */
interface Registration {
	functionCount: number;
	settings: Settings | undefined;
	hadResolver: boolean;
}

function mayHaveGlobals(query: unknown): boolean {
	return typeof query !== 'string' || query.includes('variable');
}

/** `functions` are those beyond the first layer. */
export function register(
	settings: Settings,
	functions: readonly Declaration[] = [],
	conversions = CORE_CONVERSIONS,
): void {
	const environment = new Environment(settings);
	const binding = bindingFor(settings.engine);
	const registration = binding.registry.shared<Registration>('registration', {
		functionCount: 0,
		settings: undefined,
		hadResolver: false,
	});
	binding.install(CORE_FUNCTIONS, CORE_CONVERSIONS, true);
	binding.install(functions, conversions, true);
	const count = CORE_FUNCTIONS.length + functions.length;
	binding.environment = environment;
	environment.hasLostResolver = registration.hadResolver;

	const { resolveResource, baseUri, spec, externalEntities } = registration.settings ?? {};
	const isSame =
		resolveResource === settings.resolveResource &&
		baseUri === settings.baseUri &&
		spec === settings.spec &&
		externalEntities === settings.externalEntities;
	if (count > registration.functionCount) binding.forgetCompiledQueries(() => true);
	else if (!isSame) binding.forgetCompiledQueries(mayHaveGlobals);
	registration.functionCount = Math.max(registration.functionCount, count);
	registration.settings = environment.settings;
	registration.hadResolver ||= settings.resolveResource !== undefined;
}

/** Puts the functions in fontoxpath's `fn` namespace. A later call replaces all of the settings. */
export function registerFunctions(settings: Settings = {}): void {
	register(settings);
}
