// XQuery, 3.12.2, and the members and entries of 4.0.

import { variable, type XQueryX } from '../../../engine/xqueryx.js';
import { asArray } from '../../../functions/standard/arguments.js';
import { entriesOf } from '../../../functions/standard/containers/edited-map.js';
import { asMap } from '../../../src/model/conversion.js';
import { type Item, integer, membersOf, type Value } from '../../../src/model/items.js';
import type { Clauses } from '../../syntax/tree.js';
import { forIn } from '../target.js';
import { bindValue } from './let.js';
import type { Pipeline } from './pipeline.js';

type Row = Partial<Record<Clauses['for']['bindings'][number]['role'] | 'position', Value>>;

function partsOf(item: Item, role: string): Row[] {
	if (role === 'item') return [{ item }];
	if (role === 'member')
		return membersOf(asArray([item], 'The source of "for member"')).map((member) => ({ member }));
	return entriesOf(asMap([item], `The source of "for ${role}"`)).map(([key, value]) => ({
		key,
		value,
	}));
}

function* rowsOf(items: Iterable<Item>, { bindings, allowsEmpty }: Clauses['for']): Generator<Row> {
	let count = 0;
	for (const item of items) {
		for (const row of partsOf(item, bindings[0].role)) yield { ...row, position: integer(++count) };
	}
	if (count === 0 && allowsEmpty) yield { position: integer(0) };
}

export function lowerFor(clause: Clauses['for'], pipeline: Pipeline): void {
	const { scope } = pipeline;
	const { bindings, position } = clause;
	scope.requireDistinct(
		[...bindings.map(({ name }) => name), ...(position ? [position] : [])],
		'XQST0089',
		'variables',
	);
	const source = scope.lower(clause.source);
	const [name, counter] = [scope.linker.freshName(), scope.linker.freshName()];

	const isPlain = bindings[0].role === 'item' && !clause.allowsEmpty;
	const rows = scope.operation(
		(run, [items]) => run.wrapEach(rowsOf(run.iterate(items), clause)),
		source,
	);
	pipeline.add((body) =>
		isPlain ? forIn(name, source, body, position && counter) : forIn(name, rows, body),
	);
	const read = (part: keyof Row): XQueryX => {
		if (isPlain) return variable(part === 'position' ? counter : name);
		return scope.operation(
			(run, [row]) => run.sequence(run.unwrap<Row>(row)[part] ?? null),
			variable(name),
		);
	};
	for (const binding of bindings) bindValue(binding, read(binding.role), pipeline);
	if (position) pipeline.bind(position, () => read('position'));
}
