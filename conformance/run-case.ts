import { createContext, Script } from 'node:vm';
import { serializeResult } from '../query/compile-query.js';
import { messageOf } from '../src/errors.js';
import { toText } from '../src/output/destinations.js';
import { unmetDependency } from './applicability.js';
import { holds, type Outcome } from './assertions.js';
import { CaseEnvironment } from './case-environment.js';
import { type Catalog, childrenNamed, contentOf, type TestCase } from './catalog.js';

export interface Verdict {
	readonly status: 'pass' | 'fail' | 'not applicable';
	readonly detail: string;
}

export const DEFAULT_SECONDS = 20;

function describeOutcome(outcome: Outcome): string {
	if ('error' in outcome) return messageOf(outcome.error);
	const { value } = outcome;
	const parameters =
		Object.keys(value.parameters).length > 0 ? value.parameters : { method: 'adaptive' as const };
	return `The result is ${serializeResult(value.items, { ...value, parameters }, toText)}`;
}

function evaluate(query: string, environment: CaseEnvironment): Outcome {
	try {
		environment.load();
		return { value: environment.evaluate(query) };
	} catch (error) {
		return { error };
	}
}

/** Gives what went wrong, or undefined for a pass. */
function attempt(testCase: TestCase, spec: Catalog['spec']): string | undefined {
	const { element, url } = testCase;
	const query = contentOf({ element: childrenNamed(element, 'test')[0], url }, 'query');
	const environment = new CaseEnvironment(testCase, spec);
	const outcome = evaluate(query, environment);
	const [assertion] = childrenNamed(element, 'result')[0].children;
	return holds(assertion, { outcome, environment, url }) ? undefined : describeOutcome(outcome);
}

// Only a script can be given a time limit, and nothing that it calls can catch the end of that.
const timed = createContext({ work: undefined });
const runWork = new Script('work()');

export function runCase(
	testCase: TestCase,
	spec: Catalog['spec'],
	seconds = DEFAULT_SECONDS,
): Verdict {
	const unmet = unmetDependency(testCase, spec);
	if (unmet !== undefined) return { status: 'not applicable', detail: unmet };
	try {
		timed.work = () => attempt(testCase, spec);
		const problem: string | undefined = runWork.runInContext(timed, {
			timeout: Math.ceil(seconds * 1000),
		});
		return { status: problem === undefined ? 'pass' : 'fail', detail: problem ?? '' };
	} catch (error) {
		return { status: 'fail', detail: messageOf(error) };
	}
}
