import { LimitError, XPathError } from './errors.js';

/** Bounds on what one call may read or build. */
export interface Limits {
	/** Levels of nested elements, arrays or maps. Default: 10,000. */
	depth: number;
	/** Bytes of one resource that a query reads. Default: 256 MiB. */
	resourceBytes: number;
	/** Characters that entities and attribute defaults may add to an XML document. Default: 1,000,000. */
	entityExpansion: number;
	/** Length of a result that is returned whole. Default: the longest string that fits. */
	resultLength: number;
	/** The time that one run of a whole query may take. Default: no limit. */
	milliseconds?: number;
	/** What one run may add to Node's heap. Default: what cannot fill it. `Infinity` turns the guard off. */
	heapBytes?: number;
}

const LONGEST_V8_STRING = 2 ** 29 - 24;

/** With the room for new objects; undefined outside Node. */
export const HEAP_BYTES = globalThis.process
	?.getBuiltinModule?.('node:v8')
	.getHeapStatistics().heap_size_limit;

/** A full heap is fatal. A result takes up to two bytes a character, and as many again to join. */
function longestResult(heap = Number.POSITIVE_INFINITY): number {
	return Math.min(LONGEST_V8_STRING, Math.floor(Math.max(heap - 48 * 2 ** 20, heap / 4) / 4));
}

const DEFAULT_LIMITS: Limits = {
	depth: 10_000,
	resourceBytes: 256 * 2 ** 20,
	entityExpansion: 1_000_000,
	resultLength: longestResult(HEAP_BYTES),
	milliseconds: Number.POSITIVE_INFINITY,
	heapBytes: undefined,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
	if (given === undefined) return DEFAULT_LIMITS;
	const limits = { ...DEFAULT_LIMITS };
	for (const [name, value] of Object.entries(given ?? {})) {
		if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
			const known = Object.keys(DEFAULT_LIMITS).join(', ');
			throw new XPathError('XPTY0004', `There is no limit "${name}"; the limits are ${known}.`);
		}
		if (value === undefined) continue;
		if (typeof value !== 'number' || !(value >= 0)) {
			throw new XPathError('XPTY0004', `limits.${name} must be a number, 0 or more.`);
		}
		limits[name as keyof Limits] = value;
	}
	return limits;
}

export function describeLimit(name: keyof Limits, value: number): string {
	return `the limit of ${value} (limits.${name})`;
}

export function tooDeep(what: string, limit: number): XPathError {
	return new LimitError(
		'XPDY0130',
		`${what} is nested deeper than ${describeLimit('depth', limit)}.`,
	);
}
