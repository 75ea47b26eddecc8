// A query cannot wait. So one that meets a promise is given up, and run again from the start once the
// promise has settled; each URI is asked for only once.

import type { ResourceResolver } from '../functions/context/environment.js';
import { isPromise } from '../functions/context/resources.js';
import { LimitError } from '../src/errors.js';
import type { AsyncQueryOptions } from './options.js';

export type AsyncResolver = NonNullable<AsyncQueryOptions['resolveResource']>;

export class AwaitedResources {
	/** Gives what has come, and otherwise ends the attempt. */
	readonly resolveResource: ResourceResolver;
	private readonly answers = new Map<string, () => unknown>();
	private pending: PromiseLike<unknown> | undefined = undefined;

	constructor(readonly source: AsyncResolver) {
		const { baseUri, list } = source;
		const read: ResourceResolver = (uri, limits) => this.answer(uri, () => source(uri, limits));
		this.resolveResource = Object.assign(read, {
			baseUri,
			list:
				list &&
				((uri: string) =>
					this.answer<string[] | undefined>(`list ${uri}`, () => list.call(source, uri))),
		});
	}

	get isWaiting(): boolean {
		return this.pending !== undefined;
	}

	/** Calls `attempt` until it ends without having met a resource that is yet to come. */
	async complete<Result>(attempt: () => Result): Promise<Result> {
		for (;;) {
			if (this.isWaiting) await this.pending;
			this.pending = undefined;
			try {
				const result = attempt();
				if (!this.isWaiting) return result;
			} catch (error) {
				if (!this.isWaiting) throw error;
			}
		}
	}

	private answer<Answer>(key: string, ask: () => unknown): Answer {
		const { answers } = this;
		const given = answers.has(key) ? answers.get(key)?.() : ask();
		if (!isPromise(given)) {
			answers.set(key, () => given);
			return given as Answer;
		}
		this.pending = given.then(
			(value) => answers.set(key, () => value),
			(error) =>
				answers.set(key, () => {
					throw error;
				}),
		);
		// No try clause catches this kind.
		throw new LimitError('FOER0000', 'The query is waiting for a resource.');
	}
}
