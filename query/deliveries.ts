// The results that a job delivers beside its main one. They wait here until all of it has succeeded.

import type { ResourceResolver } from '../functions/context/environment.js';
import { isPromise } from '../functions/context/resources.js';
import { messageOf, XPathError } from '../src/errors.js';
import { type Bytes, joinBytes } from '../src/output/destinations.js';

export interface Delivery {
	/** Absolute. */
	readonly uri: string;
	/** The host has named its place, and so the query needs no leave for it. */
	readonly isForHost: boolean;
	blocks(): Iterable<Uint8Array>;
}

/** What `fileSystem` of `/node` gives. */
export interface QueryFileSystem {
	/** Reads its files. */
	readonly resolveResource: ResourceResolver;
	/** For our own use. It checks all places before it writes to any. */
	deliver(results: readonly Delivery[]): void;
}

export interface DeliveryOptions {
	/** Gets each result of fn:put, after the query has succeeded. */
	writeResource?: (absoluteUri: string, bytes: Bytes) => unknown;
	/** Serves the `file:` functions, and reading and fn:put where no other option does. */
	fileSystem?: QueryFileSystem;
}

/** Holds bytes until all have come. */
export interface Spool {
	add(chunk: Uint8Array): void;
	read(start: number, length: number): Uint8Array;
	close(): void;
}

export class Deliveries {
	private readonly waiting = new Map<string, Delivery>();
	private spool: Spool | undefined = undefined;
	private spooled = 0;

	/** Without `createSpool`, what waits is kept in memory. */
	constructor(
		private readonly options: DeliveryOptions,
		private readonly createSpool?: () => Spool,
	) {}

	/** Gives the means to add the result's bytes. */
	open(uri: string, isForHost = false): (chunk: Uint8Array) => void {
		const { writeResource, fileSystem } = this.options;
		if (!writeResource && !fileSystem)
			throw new XPathError(
				'FOUP0002',
				`Cannot write ${uri}: a query writes nothing without the option writeResource or fileSystem.`,
			);
		if (this.waiting.has(uri))
			throw new XPathError('XUDY0031', `Two results would be written to ${uri}.`);
		this.spool ??= this.createSpool?.();
		const { spool } = this;
		const parts: (() => Uint8Array)[] = [];
		function* blocks(): Generator<Uint8Array> {
			for (const read of parts) yield read();
		}
		this.waiting.set(uri, { uri, isForHost, blocks });
		return (chunk) => {
			parts.push(spool ? spool.read.bind(spool, this.spooled, chunk.length) : () => chunk);
			spool?.add(chunk);
			this.spooled += chunk.length;
		};
	}

	deliver(): void {
		for (const answer of this.write()) {
			if (!isPromise(answer)) continue;
			answer.then(undefined, () => {});
			throw new XPathError(
				'XPTY0004',
				'writeResource has returned a promise, which only serializeAsync can wait for.',
			);
		}
	}

	async deliverAsync(): Promise<void> {
		const answers = this.write();
		for (let { done, value } = answers.next(); !done; ) {
			({ done, value } = await Promise.resolve(value).then(
				() => answers.next(),
				(error) => answers.throw(error),
			));
		}
	}

	close(): void {
		this.spool?.close();
		this.spool = undefined;
	}

	/** Gives what `writeResource` returns for each. */
	private *write(): Generator<unknown, void> {
		const { writeResource, fileSystem } = this.options;
		const results = [...this.waiting.values()];
		this.waiting.clear();
		if (!writeResource) {
			if (results.length > 0) fileSystem?.deliver(results);
			return;
		}
		for (const [index, { uri, blocks }] of results.entries()) {
			try {
				yield writeResource(uri, joinBytes([...blocks()]));
			} catch (cause) {
				const problem = `Cannot write ${uri}: ${messageOf(cause).replace(/\.$/, '')}.`;
				throw failedAfter(
					results.slice(0, index).map((one) => one.uri),
					problem,
					cause,
				);
			}
		}
	}
}

export function failedAfter(
	written: readonly string[],
	problem: string,
	cause: unknown,
): XPathError {
	return new XPathError(
		'FOUP0002',
		`${problem} Written before it: ${written.join(', ') || 'none'}. All others are as they were.`,
		{ cause },
	);
}
