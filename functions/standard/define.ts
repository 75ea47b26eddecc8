import { BUILT_IN_NAMESPACES } from '../../src/model/names.js';
import type { XPathFunction } from '../context/definition.js';

/**
 * `signature` is such as `array:sort(array, collation?, key?)`, where a question mark allows a call
 * to end before that argument. `arities` are given if not all of those calls are defined here.
 */
export function define(
	signature: string,
	call: XPathFunction['call'],
	arities?: readonly number[],
): XPathFunction {
	const [, prefix = 'fn', localName, list] = /^(?:(\w+):)?(.+)\((.*)\)$/.exec(
		signature,
	) as string[];
	const parameters = list === '' ? [] : list.split(', ');
	const required = parameters.filter((name) => !name.endsWith('?')).length;
	return {
		namespaceURI: BUILT_IN_NAMESPACES.get(prefix),
		localName,
		parameters: parameters.map((name) => name.replace('?', '')),
		arities:
			arities ??
			Array.from({ length: parameters.length - required + 1 }, (_, more) => required + more),
		returns: 'item()*',
		isCompanion: true,
		call,
	};
}

/** A result of at most one item. */
export function optional<T>(item: T | undefined): T[] {
	return item === undefined ? [] : [item];
}
