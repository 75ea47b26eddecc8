// The focus (XQuery, 2.1.2), and the operators that set it for each item of a sequence.

import { because, XPathError } from '../../src/errors.js';
import { integer } from '../../src/model/items.js';
import { itemAt, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { keepingResults } from '../optimizations/kept-results.js';
import type { Compiled } from '../plans/plan.js';
import { opener, type Plan, partReader } from '../plans/plan.js';
import type { Focus, Scope } from '../plans/scope.js';
import { chain } from '../runtime/cursors.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import type { Expression, Expressions } from '../syntax/tree.js';

function absentFocus(scope: Scope, site: Site): unknown {
	const where = scope.isInFunction ? '; a function has none, so pass it as an argument' : '';
	return site.locate(
		because(
			'no context item',
			new XPathError('XPDY0002', `There is no context item here${where}.`),
		),
	);
}

export function readFocus(part: keyof Focus, scope: Scope, site: Site): Evaluate {
	if (scope.focus === undefined) {
		return () => {
			throw absentFocus(scope, site);
		};
	}
	scope.read(scope.focus[part]);
	const { slot } = scope.layout.own(scope.focus[part]);
	return (frame) => {
		const value = frame[slot];
		if (value === undefined) throw absentFocus(scope, site);
		return value as Sequence;
	};
}

export function compileContextItem({ at }: { readonly at: number }, scope: Scope): Plan {
	return { evaluate: readFocus('item', scope, scope.site(at)) };
}

/** For position() and last(). */
export function compileCount(part: 'position' | 'size', scope: Scope, site: Site): Plan {
	const read = readFocus(part, scope, site);
	return {
		evaluate: (frame) => integer(read(frame) as number),
		shape: scope.focus && { kind: 'variable', variable: scope.focus[part] },
	};
}

export function setFocus(frame: Frame, focus: Focus, item: Sequence | undefined): void {
	const count = item === undefined ? undefined : 1;
	frame[focus.item.slot] = item;
	frame[focus.position.slot] = count;
	frame[focus.size.slot] = count;
}

/** Evaluates `body`, which has the focus of `inner`, for each item. */
export function mapper(
	inner: Scope & { readonly focus: Focus },
	{ evaluate: body, mayWait }: Compiled,
	site: Site,
): (frame: Frame, input: Sequence) => Sequence {
	const { loop, focus } = inner;
	const [item, position, size] = [focus.item.slot, focus.position.slot, focus.size.slot];
	return inner.asStep((frame: Frame, input: Sequence) => {
		const count = sizeOf(input);
		loop.enter(frame);
		frame[size] = count;
		if (count === 1) {
			frame[item] = input;
			frame[position] = 1;
			return body(frame);
		}
		try {
			return gatherTurns(count, (index) => {
				runOf(frame).spend(1);
				frame[item] = itemAt(input, index);
				frame[position] = index + 1;
				return body(frame);
			});
		} catch (error) {
			throw site.locate(error);
		}
	}, mayWait);
}

export function compileSimpleMap({ left, right, at }: Expressions['binary'], scope: Scope): Plan {
	const source = scope.compile(left);
	const inner = scope.inLoop().refocused();
	const body = inner.compile(right);
	const { loop, focus } = inner;
	const plain = mapper(inner, body, scope.site(at));
	const map = inner.encloses(body) ? keepingResults(plain, scope) : plain;
	const [openSource, readBody] = [opener(source), partReader(body)];
	const open: Plan['open'] = (frame, isPartial) => {
		const next = openSource(frame, isPartial);
		let position = 0;
		loop.enter(frame);
		return chain(() => {
			const item = next();
			if (item === undefined) return undefined;
			runOf(frame).spend(1);
			frame[focus.item.slot] = item;
			frame[focus.position.slot] = position + 1;
			const part = readBody(frame, isPartial);
			position++;
			return part;
		});
	};
	const input = source.evaluate;
	return {
		evaluate: (frame) => map(frame, input(frame)),
		open: focus.size.isRead ? undefined : open,
		gives: body.gives === 'boolean' ? 'no numbers' : body.gives,
	};
}

/** Evaluates `body` with a value as its context value. */
export function withContextValue(value: Evaluate, body: Expression, scope: Scope): Plan {
	const inner = scope.refocused();
	const { evaluate, category } = inner.compileBranch(body, false);
	return {
		evaluate(frame) {
			setFocus(frame, inner.focus, value(frame));
			return evaluate(frame);
		},
		category,
	};
}
