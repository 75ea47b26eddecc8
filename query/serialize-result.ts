import { serializeItems } from '../src/methods/index.js';
import type { Item } from '../src/model/items.js';
import type { Destination } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { Session } from './session.js';

export function serializeResult<Result>(
	items: Iterable<Item>,
	{ parameters, environment }: Pick<Session, 'parameters' | 'environment'>,
	destination: Destination<Result>,
): Result {
	return destination(
		(options) => serializeItems(items, options),
		resolveOptions(parameters, environment),
	);
}
