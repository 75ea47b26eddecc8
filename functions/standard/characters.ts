// Positions in a string by character. A loop over one long string finds each in constant time.

const PAIR = /[\uD800-\uDBFF][\uDC00-\uDFFF]/;

/** Up to this length, a string is searched anew each time. */
const SHORT = 64;
const MAX_REMEMBERED = 8;

interface Measured {
	readonly text: string;
	/** Where each character starts, and then the end; undefined if each is one code unit. */
	readonly offsets: readonly number[] | undefined;
}

/** Held weakly, so that no text outlives its use. */
let remembered: WeakRef<Measured[]> | undefined;

function measure(text: string): Measured['offsets'] {
	if (!PAIR.test(text)) return undefined;
	const offsets = [0];
	for (const character of text) offsets.push(offsets[offsets.length - 1] + character.length);
	return offsets;
}

function offsetsOf(text: string): Measured['offsets'] {
	if (text.length <= SHORT) return measure(text);
	let recent = remembered?.deref();
	if (recent === undefined) {
		recent = [];
		remembered = new WeakRef(recent);
	}
	for (let index = 0; index < recent.length; index++) {
		const known = recent[index];
		if (known.text !== text) continue;
		// An equal string that is not the same one would be compared in full each time.
		recent[index] = recent[0];
		recent[0] = { text, offsets: known.offsets };
		return known.offsets;
	}
	const offsets = measure(text);
	if (recent.unshift({ text, offsets }) > MAX_REMEMBERED) recent.pop();
	return offsets;
}

export function characterCount(text: string): number {
	const offsets = offsetsOf(text);
	return offsets === undefined ? text.length : offsets.length - 1;
}

/** As `slice`, for positions that are not negative. */
export function sliceCharacters(text: string, start: number, end: number): string {
	const offsets = offsetsOf(text);
	if (offsets === undefined) return text.slice(start, end);
	return text.slice(offsets[start] ?? text.length, offsets[end] ?? text.length);
}
