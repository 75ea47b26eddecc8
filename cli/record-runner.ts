// Runs the query on one record after another.

import { TableNode } from '../query/nodes/table/table-node.js';
import type { Session } from '../query/session.js';
import type { Item } from '../src/model/items.js';
import { warnOfDefaultNamespace } from './default-namespace.js';
import { withNote } from './failures.js';
import { describeRecord, type InputRecord } from './input/records.js';
import type { Source } from './input/source.js';
import type { Outcome } from './outcome.js';

/** A session holds all that its query has read, so it is not kept for ever. */
const RECORDS_PER_SESSION = 100_000;

export class RecordRunner {
	session: Session;
	private count = 0;

	constructor(
		private readonly open: () => Session,
		private readonly source: Source,
		private readonly outcome: Outcome,
	) {
		this.session = open();
	}

	/** Gives what `use` makes of a record and the query's result. An error of either names the record. */
	run<Result>(
		record: InputRecord,
		use: (focus: Item | null, items: readonly Item[]) => Result,
	): Result {
		if (++this.count % RECORDS_PER_SESSION === 0) this.session = this.open();
		const focus = record.read();
		if (this.count === 1 && focus instanceof TableNode)
			warnOfDefaultNamespace(focus.root, this.session, false);
		try {
			// A null cannot be a context item.
			const items = focus === null ? [] : this.session.evaluateAll(focus);
			this.outcome.note(items);
			return use(focus, items);
		} catch (error) {
			throw this.noting(error, record);
		}
	}

	noting(error: unknown, { line }: InputRecord): unknown {
		return withNote(error, describeRecord(this.source, line));
	}
}
