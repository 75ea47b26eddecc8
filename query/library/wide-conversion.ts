// What a function of the library gets for an argument under the coercion rules of the 4.0 draft.

import {
	type Conversions,
	type Convert,
	converterTo,
} from '../../functions/declarations/conversion.js';
import { splitSignature } from '../../functions/declarations/signature.js';
import { coerceAtomic } from '../../functions/values/promotion.js';
import { arityOf, asCallable, isCallable } from '../../src/model/lookup.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { libraryType } from '../compiler/types.js';
import { withoutJsonNodes } from '../json-nodes/node.js';
import type { Scope } from '../plans/scope.js';
import type { Coerce } from '../runtime/routines.js';
import type { Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { allowsMany } from '../types/subtyping.js';
import { wideCoercer } from '../types/wide-coercion.js';

/** The types that `converterTo` knows. */
const SIMPLE_TYPE = /^(?:xs:\w+|(?:item|node|element)\(\)|(?:map|array|function)\(\*\))[?*]?$/;
const CALLBACK_TYPE = /^(?:\((function\((?!\*).*)\)([?+])|(function\((?!\*).*))$/;

export function wideConversions(base: Conversions, scope: Scope, site: Site): Conversions {
	function callbackConverter(type: string, what: string): Convert {
		const [{ length }, returns] = splitSignature(type);
		const convert = to(returns, `The result of t${what.slice(1)}`, conversions);
		return (value, run) => {
			const arity = isCallable(value) ? Math.min(arityOf(value), length) : length;
			const callee = asCallable(value, arity, what);
			return (...args: Sequence[]) =>
				convert(base.call(callee, arity < args.length ? args.slice(0, arity) : args), run);
		};
	}

	const to: typeof converterTo = (type, what, _, keepsAtomics) => {
		if (SIMPLE_TYPE.test(type)) {
			const convert = converterTo(type, what, conversions, keepsAtomics);
			return /^(?:xs:|item)/.test(type) ? convert : (value) => convert(withoutJsonNodes(value));
		}
		const [, inner, occurrence, callback = inner] = CALLBACK_TYPE.exec(type) ?? [];
		if (callback === undefined) {
			const resolved = libraryType(type, scope);
			const coerce = wideCoercer(resolved, what, site) as Coerce;
			return (value, run) =>
				allowsMany(resolved)
					? listOf(coerce(value, run as Run))
					: (coerce(value, run as Run) ?? undefined);
		}
		const convert = callbackConverter(callback, what);
		return (given, run) => {
			const value = withoutJsonNodes(given);
			if (value === null && occurrence === '?') return undefined;
			return occurrence === '+' && value !== null
				? listOf(value).map((one) => convert(one, run))
				: convert(value, run);
		};
	};
	const conversions: Conversions = { ...base, promote: coerceAtomic, to };
	return conversions;
}
