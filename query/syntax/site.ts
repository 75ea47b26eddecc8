// Where in a query an error comes from.

import { because, LimitError, type Place, positionIn, XPathError } from '../../src/errors.js';
import type { Source } from './tree.js';

/** The runtimes tell this from other errors only by its words. */
export function isStackOverflow(error: unknown): boolean {
	return error instanceof Error && /^(?:Maximum call stack|too much recursion)/.test(error.message);
}

const hostErrors = new WeakSet<object>();

/** For code of the host's, such as a getter, whose errors stay its own. */
export function ofHost<Result>(work: () => Result): Result {
	try {
		return work();
	} catch (error) {
		if (error instanceof RangeError && !isStackOverflow(error)) hostErrors.add(error);
		throw error;
	}
}

/** Makes a coded error of one that says that the runtime has no more room. Any other stays. */
export function withRuntimeLimits(error: unknown): unknown {
	if (error instanceof XPathError) return error;
	const isTooLong =
		error instanceof RangeError &&
		!hostErrors.has(error) &&
		/(?:string|array) length|maximum size|too big/i.test(error.message);
	if (!isTooLong && !isStackOverflow(error)) return error;
	const problem = `The query reached a limit of the runtime: ${(error as Error).message}.`;
	return new LimitError('XPDY0130', problem, { cause: error });
}

export class Site {
	private known: Place | undefined = undefined;

	constructor(
		readonly source: Source,
		readonly at: number,
	) {}

	get place(): Place {
		this.known ??= { ...positionIn(this.source.text, this.at), uri: this.source.uri };
		return this.known;
	}

	private get sourceLine(): string {
		const {
			source: { text },
			at,
		} = this;
		const end = text.indexOf('\n', at);
		return text.slice(text.slice(0, at).lastIndexOf('\n') + 1, end < 0 ? undefined : end);
	}

	/** Gives an error this place, unless it has one. */
	locate(thrown: unknown): unknown {
		// An overflow is left to the call that it happened in, which can name its function.
		const error = isStackOverflow(thrown) ? thrown : withRuntimeLimits(thrown);
		if (error instanceof XPathError && error.calls === undefined) {
			const { place, sourceLine } = this;
			Object.assign(error, { place, sourceLine, calls: [] });
		}
		return error;
	}

	error(code: string, description: string): unknown {
		return this.locate(new XPathError(code, description));
	}

	/** The same function, but its errors have this place. */
	guard<Result, A = void, B = void, C = void>(
		work: (a: A, b: B, c: C) => Result,
	): (a: A, b: B, c: C) => Result {
		return (a, b, c) => {
			try {
				return work(a, b, c);
			} catch (error) {
				throw this.locate(error);
			}
		};
	}
}

export function describePlace({ line, column, uri }: Place): string {
	return `${uri ? `In ${uri} at` : 'At'} line ${line}, column ${column}`;
}

/** A static error, whose message starts with its place. */
export function errorAt(
	source: Source,
	at: number,
	code: string,
	problem: string,
	Kind = XPathError,
): XPathError {
	const site = new Site(source, at);
	return site.locate(
		because('query', new Kind(code, `${describePlace(site.place)}: ${problem}.`)),
	) as XPathError;
}
