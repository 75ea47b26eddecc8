import { toCodedError } from '../engine/errors.js';
import { serializeResult } from '../query/serialize-query.js';
import { messageOf } from '../src/errors.js';
import { toText } from '../src/output/destinations.js';
import { unmetDependency } from './applicability.js';
import { holds, type Outcome } from './assertions.js';
import { CaseEnvironment } from './case-environment.js';
import { type Catalog, childrenNamed, contentOf, type TestCase } from './catalog.js';
import { spellMaps } from './map-syntax.js';

export interface Verdict {
	/** `respelt` is a pass, but only with `map` written before bare braces. */
	readonly status: 'pass' | 'respelt' | 'fail' | 'not applicable';
	readonly detail: string;
}

function describeOutcome(outcome: Outcome): string {
	if ('error' in outcome) return messageOf(outcome.error);
	const { value } = outcome;
	const parameters =
		Object.keys(value.parameters).length > 0 ? value.parameters : { method: 'adaptive' as const };
	return `The result is ${serializeResult({ ...value, parameters }, toText)}`;
}

function evaluate(query: string, environment: CaseEnvironment): Outcome {
	try {
		environment.load();
		return { value: environment.evaluate(query) };
	} catch (error) {
		return { error: toCodedError(error) };
	}
}

/** Gives what went wrong, or undefined for a pass. */
function attempt(
	testCase: TestCase,
	spec: Catalog['spec'],
	spell: (expression: string) => string,
): string | undefined {
	const { element, url } = testCase;
	try {
		const query = contentOf({ element: childrenNamed(element, 'test')[0], url }, 'query');
		const environment = new CaseEnvironment(testCase, spec);
		const outcome = evaluate(spell(query), environment);
		const [assertion] = childrenNamed(element, 'result')[0].children;
		return holds(assertion, { outcome, environment, url, spell })
			? undefined
			: describeOutcome(outcome);
	} catch (error) {
		return messageOf(error);
	}
}

export function runCase(testCase: TestCase, spec: Catalog['spec']): Verdict {
	const unmet = unmetDependency(testCase, spec);
	if (unmet !== undefined) return { status: 'not applicable', detail: unmet };
	const problem = attempt(testCase, spec, (expression) => expression);
	if (problem === undefined) return { status: 'pass', detail: '' };
	if (spec === '3.1' || !problem.startsWith('XPST0003')) return { status: 'fail', detail: problem };
	const remaining = attempt(testCase, spec, spellMaps);
	return remaining === undefined
		? { status: 'respelt', detail: '' }
		: { status: 'fail', detail: remaining };
}
