import { createContext, Script } from 'node:vm';
import { serializeResult } from '../query/serialize-result.js';
import { messageOf } from '../src/errors.js';
import { toText } from '../src/output/destinations.js';
import { isOnlyForXPath, unmetDependency, xpathToXQuery } from './applicability.js';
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

/** Each query but the last is an update, whose effect on the sources the next one sees. */
function evaluate(queries: readonly string[], environment: CaseEnvironment): Outcome {
	try {
		environment.load();
		for (const query of queries.slice(0, -1)) environment.update(query);
		return { value: environment.evaluate(queries[queries.length - 1]) };
	} catch (error) {
		return { error };
	}
}

/** Gives what went wrong, or undefined for a pass. */
function attempt(testCase: TestCase, spec: Catalog['spec']): string | undefined {
	const { element, url } = testCase;
	const queries = childrenNamed(element, 'test').map((test) =>
		contentOf({ element: test, url }, 'query'),
	);
	const environment = new CaseEnvironment(testCase, spec);
	try {
		const outcome = evaluate(
			isOnlyForXPath(testCase) ? queries.map(xpathToXQuery) : queries,
			environment,
		);
		const [assertion] = childrenNamed(element, 'result')[0].children;
		return holds(assertion, { outcome, environment, url }) ? undefined : describeOutcome(outcome);
	} finally {
		environment.close();
	}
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
