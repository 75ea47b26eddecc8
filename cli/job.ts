import type { Session } from '../query/session.js';
import type { Item } from '../src/model/items.js';
import type { PieceSource } from '../src/output/destinations.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { Policy } from '../src/settings.js';
import type { Command } from './arguments.js';

/** What is the same for all inputs of one call of the command. */
export interface Job {
	readonly command: Command;
	readonly policy: Policy;
	/** By -p. */
	readonly given: ParameterValues;
	/** There is no query, and the input is to stay what it is. */
	readonly reformats: boolean;
	query(): Promise<LoadedQuery>;
}

export interface LoadedQuery {
	readonly writesLines: boolean;
	open(): Session;
	/** Gives the pieces of a result. Under --lines, each item is a line. */
	write(items: Iterable<Item>): PieceSource;
}

/** For a result that comes from JSON. As in other tools, a slash is not escaped. */
export const JSON_DEFAULTS: ParameterValues = { method: 'json', 'escape-solidus': false };
