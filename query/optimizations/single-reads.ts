// A variable that is read only once is worked out no further than its reader goes.

import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Variable } from '../plans/variables.js';
import { cursorOf, take } from '../runtime/cursors.js';
import type { Frame } from '../runtime/run.js';

export function variablePlan(variable: Variable, scope: Scope): Plan {
	const evaluate = scope.read(variable);
	const { slot, initializer, layout, tryDepth } = variable;
	const open = initializer?.open;
	const isHere = layout === scope.layout && tryDepth === scope.tryDepth;
	if (open === undefined || !isHere || !scope.linker.optimizes) return { evaluate };
	// Whether there is another reader is known only when all is compiled.
	const isUnread = (frame: Frame): boolean => !variable.isShared && frame[slot] === undefined;
	return {
		evaluate,
		open: (frame, isPartial) =>
			isPartial && isUnread(frame) ? open(frame, true) : cursorOf(evaluate(frame)),
		first: (frame, count) => (isUnread(frame) ? take(open(frame, true), count) : evaluate(frame)),
	};
}
