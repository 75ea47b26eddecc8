// XQuery, 3.12.7.

import type { Kept } from '../../../engine/run.js';
import type { Collation } from '../../../functions/standard/order/collations.js';
import { firstOccurrences } from '../../../functions/standard/order/equality.js';
import { atomize } from '../../../src/model/conversion.js';
import { lexicalName } from '../../../src/model/names.js';
import type { Clauses } from '../../syntax/tree.js';
import { checked } from '../types.js';
import { collationOf } from './collation.js';
import { bindOnce } from './let.js';
import type { Field, Pipeline, Tuple } from './pipeline.js';

function merge(fields: readonly Field[]): Field {
	return fields.find((field) => 'error' in field) ?? (fields as Kept[]).flat();
}

/** The groups come in the order of their first tuples. */
function group(tuples: readonly Tuple[], collations: readonly Collation[]): Tuple[] {
	const columns = collations.map((collation, index) =>
		firstOccurrences(
			tuples.map(({ keys }) => keys[index]),
			collation,
		),
	);
	const groups = new Map<number | string, Tuple[]>();
	for (const [position, tuple] of tuples.entries()) {
		const identity =
			columns.length === 1
				? columns[0][position]
				: columns.map((column) => column[position]).join();
		const members = groups.get(identity);
		if (members === undefined) groups.set(identity, [tuple]);
		else members.push(tuple);
	}
	return Array.from(groups.values(), (members) => ({
		keys: members[0].keys,
		fields: members[0].fields.map((_, index) => merge(members.map(({ fields }) => fields[index]))),
	}));
}

export function lowerGroupBy({ keys }: Clauses['group by'], pipeline: Pipeline): void {
	for (const key of keys) {
		if (key.value === undefined) continue;
		const { scope } = pipeline;
		const value = scope.lower(key.value);
		const atomized = key.type
			? scope.compute(([items]) => atomize(items, 'A grouping key'), [value])
			: value;
		bindOnce(key.name, checked(atomized, key, scope), pipeline);
	}
	const { scope } = pipeline;
	const values = keys.map(({ name }) => {
		if (pipeline.has(scope.resolve(name)))
			return scope.lower({ kind: 'variable', name, at: name.at });
		throw scope.error(
			'XQST0094',
			`$${lexicalName(scope.resolve(name))} is not bound by a clause before this one`,
			name.at,
		);
	});
	const collations = keys.map((key) => collationOf(key, scope));
	const [tuple] = pipeline.restart(values, (run, [tuples]) =>
		run.wrapEach(group(run.unwrapAll(tuples), collations)),
	);
	for (const [index, { name }] of keys.entries()) {
		pipeline.bind(name, () =>
			scope.operation(
				(run, [wrapped]) => run.sequence(run.unwrap<Tuple>(wrapped).keys[index] ?? null),
				tuple,
			),
		);
	}
}
