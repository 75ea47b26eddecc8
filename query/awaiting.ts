// fontoxpath cannot wait. So a query that meets a promise is given up, and run again from the start
// once the promise has settled; each URI is asked for only once.

import type { ResourceResolver } from '../functions/context/environment.js';
import { LimitError } from '../src/errors.js';
import type { AsyncQueryOptions } from './options.js';

type AsyncResolver = NonNullable<AsyncQueryOptions['resolveResource']>;

function isPromise(value: unknown): value is PromiseLike<unknown> {
	return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Calls `attempt` until it ends without having met a resource that is yet to come. */
export async function withAwaitedResources<Result>(
	resolver: AsyncResolver,
	attempt: (resolveResource: ResourceResolver) => Result,
): Promise<Result> {
	const answers = new Map<string, () => unknown>();
	let pending: PromiseLike<unknown> | undefined;

	function answer<Answer>(key: string, ask: () => unknown): Answer {
		const given = answers.has(key) ? answers.get(key)?.() : ask();
		if (!isPromise(given)) {
			answers.set(key, () => given);
			return given as Answer;
		}
		pending = given.then(
			(value) => answers.set(key, () => value),
			(error) =>
				answers.set(key, () => {
					throw error;
				}),
		);
		// No try clause catches this kind.
		throw new LimitError('FOER0000', 'The query is waiting for a resource.');
	}

	const { baseUri, list } = resolver;
	const read: ResourceResolver = (uri, limits) => answer(uri, () => resolver(uri, limits));
	const resolveResource = Object.assign(read, {
		baseUri,
		list:
			list &&
			((uri: string) =>
				answer<string[] | undefined>(`list ${uri}`, () => list.call(resolver, uri))),
	});
	for (;;) {
		pending = undefined;
		try {
			const result = attempt(resolveResource);
			if (pending === undefined) return result;
		} catch (error) {
			if (pending === undefined) throw error;
		}
		await pending;
	}
}
