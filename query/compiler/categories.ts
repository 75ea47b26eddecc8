// Where updates may stand (Update Facility, 2.2).

import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';

/** That of an expression whose value is made of these parts. */
export function categoryOf(parts: readonly Plan[], scope: Scope, at: number): Plan['category'] {
	const isUpdating = parts.some(({ category }) => category === 'updating');
	if (parts.every(({ category }) => category !== undefined))
		return isUpdating ? 'updating' : 'vacuous';
	if (!isUpdating) return undefined;
	throw scope.error('XUST0001', 'updates and expressions that give a value cannot be mixed', at);
}

export function requireUpdating(plan: Plan, what: string, scope: Scope, at: number): void {
	if (plan.category === undefined) {
		throw scope.error('XUST0002', `${what} must be an update, or the empty sequence`, at);
	}
}
