// A query as it runs on documents and their records.

import { bind } from '../../engine/binding.js';
import { HostLibrary } from '../../engine/host-library.js';
import type { Environment } from '../../functions/context/environment.js';
import type { CompiledParts, CompiledQuery } from '../../query/compile-query.js';
import { COMPILED, hostLibrary } from '../../query/compile-query.js';
import { Deliveries } from '../../query/deliveries.js';
import type { QueryOptions } from '../../query/options.js';
import { checkOptions, mergeOptions, OPTION_NAMES } from '../../query/options.js';
import { PreparedQuery, queryEnvironment } from '../../query/prepared-query.js';
import type { Session } from '../../query/session.js';
import { HeapGuard } from '../../src/heap.js';
import { type Item, integer, itemsOf, JsonNodeItem, untyped } from '../../src/model/items.js';
import { XHTML_NAMESPACE } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { Source } from '../input/source.js';
import { Notices } from '../notices.js';
import type { DocumentOptions } from '../options.js';
import { queryOptionsOf } from '../options.js';
import { platform } from '../platform.js';

/** The number of changes of one letter that make one name of another, as far as 3. */
function distance(one: string, other: string, budget = 3): number {
	if (one === '' || other === '' || budget === 0)
		return Math.min(Math.max(one.length, other.length), budget);
	const [rest, otherRest] = [one.slice(1), other.slice(1)];
	if (one[0] === other[0]) return distance(rest, otherRest, budget);
	return (
		1 +
		Math.min(
			distance(rest, other, budget - 1),
			distance(one, otherRest, budget - 1),
			distance(rest, otherRest, budget - 1),
		)
	);
}

/** A JNode is written as its value. One for null stays, since the serializer writes that. */
function isUnwrapped(item: Item): item is JsonNodeItem {
	return item instanceof JsonNodeItem && item.content !== null;
}

export type Query = string | CompiledQuery;

export class DocumentQuery {
	readonly notices: Notices;
	readonly environment: Environment;
	/** All runs, and the reading and editing around them, share it. */
	readonly heap: HeapGuard;
	readonly deliveries: Deliveries;
	/** The options of the call, over the settings of a compiled query. */
	readonly options: QueryOptions;
	/** Without one, it is ".". */
	readonly isGiven: boolean;
	/** Whether it has given an item other than false. */
	hasResult = false;
	/** What its three variables tell. */
	source: Source | undefined = undefined;
	recordNumber = 0;
	recordKey: string | undefined = undefined;
	private readonly text: string;
	private readonly prepared: PreparedQuery;
	private readonly baseParameters: QueryOptions['parameters'];
	private readonly variables: ReadonlyMap<string, readonly Item[]>;

	constructor(query: Query | undefined, options: DocumentOptions) {
		const own = queryOptionsOf(options);
		const parts = (query as { [COMPILED]?: CompiledParts } | undefined)?.[COMPILED];
		const { engine, textVariables = {} } = options;
		const lazy = typeof engine === 'function' && new HostLibrary(undefined, () => bind(engine()));
		this.isGiven = query !== undefined;
		this.text = parts?.text ?? ((query ?? '.') as string);
		this.prepared =
			parts?.query instanceof PreparedQuery
				? parts.query
				: new PreparedQuery(this.text, lazy ? () => lazy : hostLibrary);
		this.options = this.prepared.withVersion(mergeOptions(parts?.defaults ?? {}, own));
		this.baseParameters = parts?.baseParameters;
		this.notices = new Notices({ ...options, onMessage: this.options.onMessage });
		this.environment = queryEnvironment(this.options, OPTION_NAMES);
		this.environment.noteGuess = this.notices.noteGuess;
		this.heap = new HeapGuard(this.environment.limits);
		checkOptions(this.options);
		this.deliveries = new Deliveries(this.options, platform.createSpool);
		this.variables = new Map(
			Object.entries(textVariables).map(([name, text]) => [name, [untyped(text)]]),
		);
	}

	/** The names of a page are in their namespace only for a query that has it. */
	namesXhtml({ names }: Session): boolean {
		return this.text.includes(XHTML_NAMESPACE) || names.namespaces.has(XHTML_NAMESPACE);
	}

	open(): Session {
		const { variables, baseParameters, notices, heap, deliveries } = this;
		const changing = (name: string): Sequence | undefined => this.variable(name);
		const session = this.prepared.open(this.options, {
			variables,
			baseParameters,
			heap,
			deliveries,
			changing,
			noteGuess: notices.noteGuess,
		});
		for (const name of variables.keys()) {
			const { external } = session.names;
			if (external.has(name.replace(/^Q\{\}/, ''))) continue;
			const near = [...external].find((one) => distance(name, one) < Math.min(3, name.length));
			notices.warn(
				`The query has no external variable $${name}${near ? `; it has $${near}` : ''}.`,
			);
		}
		return session;
	}

	/** Gives the items as they are to be written. */
	note(items: readonly Item[]): readonly Item[] {
		if (items.length === 0) return items;
		this.hasResult ||= items.some((item) => item !== false);
		return items.some(isUnwrapped) ? [...this.watch(items)] : items;
	}

	*watch(items: Iterable<Item>): Generator<Item> {
		for (const item of items) {
			this.hasResult ||= item !== false;
			if (isUnwrapped(item)) yield* itemsOf(item.content);
			else yield item;
		}
	}

	private variable(name: string): Sequence | undefined {
		if (name === 'input-file') return this.source?.givenName ?? null;
		if (name === 'record-number') return this.source ? integer(this.recordNumber) : null;
		return name === 'record-key' ? (this.recordKey ?? null) : undefined;
	}
}
