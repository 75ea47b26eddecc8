import { bindingFor, register, type Settings } from '../engine/register.js';
import { giveTimeStampsAsDates } from '../engine/time-stamps.js';
import { STANDARD_CONVERSIONS, STANDARD_FUNCTIONS } from '../functions/standard/index.js';

/**
 * Like `registerFunctions`, but with the rest of the standard library too. It replaces the built-in
 * functions that are wrong or quadratic. A function that the host has registered itself wins.
 */
export function registerStandardFunctions(settings: Settings = {}): void {
	register(settings, STANDARD_FUNCTIONS, STANDARD_CONVERSIONS);
	giveTimeStampsAsDates(bindingFor(settings.engine).registry);
}
