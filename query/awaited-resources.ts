// A resolver that may give promises, as one that gives what has come. Each URI is asked for once.

import type { ResourceResolver } from '../functions/context/environment.js';
import { isPromise } from '../functions/context/resources.js';
import type { AsyncQueryOptions } from './options.js';
import { Waiter } from './runtime/waiting.js';

export interface AwaitedResources {
	readonly source: AsyncQueryOptions['resolveResource'];
	readonly resolveResource: ResourceResolver | undefined;
	readonly waiter: Waiter;
}

export function awaited(source: AwaitedResources['source']): AwaitedResources {
	const waiter = new Waiter();
	if (typeof source !== 'function') return { source, resolveResource: source, waiter };
	const answers = new Map<string, unknown>();
	function answer<Answer>(key: string, ask: () => Answer | PromiseLike<Answer>): Answer {
		if (!answers.has(key)) answers.set(key, ask());
		const given = answers.get(key);
		return (isPromise(given) ? waiter.valueOf(given) : given) as Answer;
	}
	const { baseUri, list } = source;
	const read: ResourceResolver = (uri, limits) => answer(uri, () => source(uri, limits));
	const listing = list && ((uri: string) => answer(`list ${uri}`, () => list.call(source, uri)));
	return { source, resolveResource: Object.assign(read, { baseUri, list: listing }), waiter };
}
