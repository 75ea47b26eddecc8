import { itemsOf, toValue, type Value } from '../../src/model/items.js';
import { BUILT_IN_NAMESPACES } from '../../src/model/names.js';
import type { Parameter, PureFunction, XPathFunction } from '../context/call-context.js';
import { requireFocus } from './arguments.js';

/**
 * `signature` is such as `array:sort(array, collation?, key?) as array(*)`, where a question mark
 * allows a call to end before that argument. The type of the result may be left out.
 */
export function parseSignature(signature: string): Omit<XPathFunction, 'call' | 'isCompanion'> {
	const [, prefix = 'fn', localName, list, returns = 'item()*'] =
		/^(?:(\w+):)?([^(]+)\(([^)]*)\)(?: as (.+))?$/.exec(signature) as string[];
	const parameters = list === '' ? [] : list.split(', ');
	const required = parameters.filter((name) => !name.endsWith('?')).length;
	return {
		namespaceURI: BUILT_IN_NAMESPACES.get(prefix),
		localName,
		parameters: parameters.map((name) => name.replace('?', '')),
		arities: Array.from({ length: parameters.length - required + 1 }, (_, more) => required + more),
		returns,
	};
}

/** `arities` are given if not all the calls that the signature allows are defined here. */
export function define(
	signature: string,
	call: XPathFunction['call'],
	arities?: readonly number[],
): XPathFunction {
	const parsed = parseSignature(signature);
	// The engine would draw wrong conclusions from a narrower type.
	return {
		...parsed,
		arities: arities ?? parsed.arities,
		returns: 'item()*',
		isCompanion: true,
		call,
	};
}

type Converted<Types> = { [At in keyof Types]: Types[At] extends Parameter<infer T> ? T : never };

/**
 * A function of nothing but its arguments, which reach `compute` converted. If a first argument is
 * left out, it is what `ofFocus` makes of the context item; any other is undefined.
 */
export function pure<const Types extends readonly Parameter<unknown>[]>(
	signature: string,
	types: Types,
	compute: (...args: Converted<Types>) => Value,
	ofFocus: PureFunction['ofFocus'] = (item) => item,
): XPathFunction {
	const run = compute as PureFunction['compute'];
	const definition = define(signature, (args, context) => {
		const takesFocus = args.length === 0 && types.length > 0;
		const values = takesFocus
			? [ofFocus(requireFocus(context))]
			: args.map((items = []) => toValue(items));
		return itemsOf(run(...values.map((value, at) => types[at].convert(value, subjects[at]))));
	});
	const name = signature.slice(0, signature.indexOf('('));
	const subjects = definition.parameters.map((one) => `The argument $${one} of ${name}`);
	const returns = signature.split(' as ')[1];
	return { ...definition, pure: { types, subjects, returns, compute: run, ofFocus } };
}

/** A result of at most one item. */
export function optional<T>(item: T | undefined): T[] {
	return item === undefined ? [] : [item];
}
