// An expression that stands outside all functions: the body of a query, or the value of a variable.

import type { Sequence } from '../../src/model/sequences.js';
import { setFocus } from '../compiler/focus.js';
import type { Compiled } from '../plans/plan.js';
import { firstItems, type Plan } from '../plans/plan.js';
import type { Focus, Scope } from '../plans/scope.js';
import { Layout } from '../plans/variables.js';
import type { Frame, Run } from '../runtime/run.js';

export class Unit {
	readonly plan: Compiled;
	readonly first: (frame: Frame, count: number) => Sequence;
	private readonly layout = new Layout();
	private readonly focus: Focus;

	constructor(outer: Scope, compile: (scope: Scope) => Plan) {
		const scope = outer.with({ layout: this.layout }).refocused();
		this.focus = scope.focus;
		this.plan = scope.watching(() => compile(scope));
		this.first = firstItems(this.plan);
	}

	get usesFocus(): boolean {
		return Object.values(this.focus).some(({ isRead }) => isRead);
	}

	newFrame(run: Run, item: Sequence | undefined): Frame {
		const frame: Frame = new Array(this.layout.size);
		frame[0] = run;
		setFocus(frame, this.focus, item);
		return frame;
	}
}
