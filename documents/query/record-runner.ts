// Runs the query on one record after another.

import { TableNode } from '../../query/nodes/table/table-node.js';
import type { Session } from '../../query/session.js';
import type { Item } from '../../src/model/items.js';
import { type InputRecord, inRecord } from '../input/records.js';
import type { Source } from '../input/source.js';
import { warnOfDefaultNamespace } from './default-namespace.js';
import type { DocumentQuery } from './document-query.js';

/** A session holds all that its query has read, so it is not kept for ever. */
const RECORDS_PER_SESSION = 100_000;

export class RecordRunner {
	session: Session;

	constructor(
		private readonly query: DocumentQuery,
		private readonly source: Source,
		private readonly isEdit = false,
	) {
		this.session = query.open();
	}

	/** Gives what `use` makes of a record and the query's result. An error of either names the record. */
	run<Result>(
		record: InputRecord,
		use: (focus: Item | null, items: readonly Item[]) => Result,
	): Result {
		const focus = this.enter(record);
		try {
			// A null cannot be a context item.
			const items = this.query.note(focus === null ? [] : this.session.evaluateAll(focus));
			const isLeftAlone =
				this.isEdit && this.session.isUpdating && focus !== null && items.length === 0;
			return use(focus, isLeftAlone ? [focus] : items);
		} catch (error) {
			throw inRecord(error, this.source, record.line);
		}
	}

	/** Makes it the present record. */
	enter(record: InputRecord): Item | null {
		const { query } = this;
		if (++query.recordNumber % RECORDS_PER_SESSION === 0) this.session = query.open();
		query.recordKey = record.key;
		const focus = record.read();
		if (query.recordNumber === 1 && focus instanceof TableNode)
			warnOfDefaultNamespace(focus.root, this.session, this.isEdit, query.notices);
		return focus;
	}
}
