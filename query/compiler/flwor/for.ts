// XQuery, 3.12.2, and the members and entries of 4.0.

import { asArray, asMap } from '../../../src/model/conversion.js';
import { type Item, integer, membersOf } from '../../../src/model/items.js';
import { itemAt, listOf, type Sequence, sizeOf } from '../../../src/model/sequences.js';
import { withoutJsonNodes } from '../../json-nodes/node.js';
import { findJoin, type Narrow } from '../../optimizations/joins.js';
import type { Compiled } from '../../plans/plan.js';
import type { Cursor } from '../../runtime/cursors.js';
import { type Frame, runOf } from '../../runtime/run.js';
import { progress } from '../../runtime/waiting.js';
import type { Clauses } from '../../syntax/tree.js';
import { bindingCheck } from '../types.js';
import type { Stream } from './tuples.js';

type For = Clauses['for'];

/** A column of values for each variable. */
function columnsOf(items: readonly Item[], { bindings }: For): Sequence[][] {
	return bindings.map(({ role }) =>
		items.flatMap((item): readonly Sequence[] => {
			const what = `The source of "for ${role}"`;
			if (role === 'member') return membersOf(asArray([item], what));
			return role === 'key' ? asMap([item], what).keys : membersOf(asMap([item], what));
		}),
	);
}

export function compileFor(clause: For, stream: Stream): void {
	const { bindings, position, allowsEmpty } = clause;
	const outer = stream.scope;
	const names = [...bindings.map(({ name }) => name), ...(position ? [position] : [])];
	outer.requireDistinct(names, 'XQST0089', 'variables');
	const { evaluate, open, risk, hasEffects } = outer.compile(clause.source);
	const checks = bindings.map((binding) => bindingCheck(binding, outer));
	const isFirst = stream.clauses.length === 0;
	const loop = stream.enterLoop();
	const variables = bindings.map(({ name }) => Object.assign(stream.bind(name), { risk: risk() }));
	const counter = position && stream.bind(position).slot;
	const isPlain = bindings[0].role === 'item';

	const set = (frame: Frame, column: number, value: Sequence, count: number): true => {
		const check = checks[column];
		frame[variables[column].slot] = check === undefined ? value : check(value, runOf(frame));
		if (counter !== undefined) frame[counter] = integer(count);
		runOf(frame).spend(1);
		return true;
	};

	let narrow: Narrow | undefined;
	if (outer.linker.optimizes && isPlain && !allowsEmpty && checks[0] === undefined) {
		const conditions: Compiled[] = [];
		const joined = {
			slot: variables[0].slot,
			loop,
			isItem: (one: unknown) => one === variables[0],
		};
		const { effects } = outer.linker;
		const { acts } = effects;
		stream.watchers.push((condition) => {
			if (effects.acts > acts) return;
			conditions.push(condition);
			narrow = findJoin(conditions, joined, stream.scope);
		});
	}

	stream.add((frame, input, demand) => {
		let items: Sequence = null;
		let cursor: Cursor | undefined;
		let columns: Sequence[][] | undefined;
		let positions: readonly number[] | undefined;
		let [index, size] = [0, 0];
		let mayBeEmpty = false;
		// In a loop, a join needs its whole input for an index.
		const isJoined = narrow !== undefined && outer.loops.length > 0 && !hasEffects;
		const isLazy = isPlain && !isJoined && (demand || (demand === false && isFirst));
		return () => {
			for (;;) {
				if (index < size) {
					const at = positions === undefined ? index : positions[index];
					index++;
					if (columns === undefined) return set(frame, 0, itemAt(items, at), at + 1);
					return columns.every((values, column) => set(frame, column, values[at], at + 1));
				}
				const item = cursor?.();
				if (item !== undefined) return set(frame, 0, item, ++index);
				cursor = undefined;
				const wasEmpty = mayBeEmpty && index === 0;
				mayBeEmpty = false;
				if (wasEmpty) return set(frame, 0, null, 0);
				if (!input()) return false;
				loop.enter(frame);
				index = size = 0;
				if (isLazy && open !== undefined) cursor = open(frame, demand as boolean);
				else {
					items = evaluate(frame);
					columns = isPlain ? undefined : columnsOf(listOf(withoutJsonNodes(items)), clause);
					const keysMayChange = stream.hasEffects && runOf(frame).surroundings.hasHostNodes;
					positions = keysMayChange ? undefined : narrow?.(frame, items);
					size = positions?.length ?? columns?.[0].length ?? sizeOf(items);
				}
				mayBeEmpty = allowsEmpty;
				progress();
			}
		};
	});
}
