// XQuery, 3.12.4.

import { integer } from '../../../src/model/items.js';
import { itemAt, type Sequence, sizeOf, sliceOf } from '../../../src/model/sequences.js';
import { testOf } from '../../plans/plan.js';
import { type Frame, runOf } from '../../runtime/run.js';
import { progress } from '../../runtime/waiting.js';
import type { Clauses, WindowCondition } from '../../syntax/tree.js';
import { bindingCheck } from '../types.js';
import type { Stream } from './tuples.js';

const OFFSETS: Readonly<Record<string, number>> = { previous: -1, current: 0, next: 1 };

interface Boundary {
	/** Gives its variables their values for a place in the sequence. */
	moveTo(frame: Frame, items: Sequence, index: number): void;
	holdsAt(frame: Frame, items: Sequence, index: number): boolean;
}

function compileBoundary({ variables, test }: WindowCondition, stream: Stream): Boundary {
	const slots = Object.entries(variables).map(([role, name]) => ({
		role,
		slot: stream.bind(name).slot,
	}));
	const holds = testOf(stream.scope.compile(test), stream.scope.site(test.at));
	const moveTo: Boundary['moveTo'] = (frame, items, index) => {
		for (const { role, slot } of slots) {
			const at = index + OFFSETS[role];
			if (role === 'at') frame[slot] = integer(index + 1);
			else frame[slot] = at >= 0 && at < sizeOf(items) ? itemAt(items, at) : null;
		}
	};
	return {
		moveTo,
		holdsAt(frame, items, index) {
			runOf(frame).spend(1);
			moveTo(frame, items, index);
			return holds(frame);
		},
	};
}

export function compileWindow(clause: Clauses['window'], stream: Stream): void {
	const { scope } = stream;
	const names = [
		clause.name,
		...Object.values(clause.start.variables),
		...Object.values(clause.end?.variables ?? {}),
	];
	scope.requireDistinct(names, 'XQST0103', 'variables');
	const { evaluate } = scope.compile(clause.source);
	const check = bindingCheck(clause, scope);
	const loop = stream.enterLoop();
	const start = compileBoundary(clause.start, stream);
	const end = clause.end && compileBoundary(clause.end, stream);
	const { slot } = stream.bind(clause.name);
	stream.watchers = [];

	/** Where the window that starts at `first` ends; the size of `items` if nothing ends it. */
	function endOf(frame: Frame, items: Sequence, first: number): number {
		const size = sizeOf(items);
		let last = first;
		if (end) while (last < size && !end.holdsAt(frame, items, last)) last++;
		else while (last + 1 < size && !start.holdsAt(frame, items, last + 1)) last++;
		return last;
	}

	stream.add((frame, input) => {
		let items: Sequence = null;
		let next = 0;
		return () => {
			for (; ; progress()) {
				const [first, size] = [next, sizeOf(items)];
				if (first >= size) {
					if (!input()) return false;
					loop.enter(frame);
					[items, next] = [evaluate(frame), 0];
					continue;
				}
				const last = start.holdsAt(frame, items, first) ? endOf(frame, items, first) : -1;
				next = 1 + (clause.isSliding ? first : Math.max(first, last));
				if (last < 0 || (last === size && clause.needsEnd)) continue;
				start.moveTo(frame, items, first);
				end?.moveTo(frame, items, Math.min(last, size - 1));
				const content = sliceOf(items, first, last + 1);
				frame[slot] = check === undefined ? content : check(content, runOf(frame));
				return true;
			}
		};
	});
}
