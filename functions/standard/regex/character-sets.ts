// The sets of characters that escapes stand for, as the members of a JavaScript character class.

import { compile } from 'xspattern';
import { NAME_CHARACTERS, NAME_START } from '../../../src/model/names.js';

type Range = readonly [first: number, last: number];

const LAST_CODE_POINT = 0x10ffff;
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
/** Every Unicode block starts at a multiple of this. */
const BLOCK_UNIT = 16;

export function escaped(codePoint: number): string {
	const character = String.fromCodePoint(codePoint);
	return /\w/.test(character) ? character : `\\u{${codePoint.toString(16)}}`;
}

/** The ranges in which `has` holds, asked at every `step`th code point up to `end`. */
function rangesWhere(has: (character: string) => boolean, step: number, end: number): Range[] {
	const ranges: [number, number][] = [];
	for (let codePoint = 0; codePoint <= end; codePoint += step) {
		if (!has(String.fromCodePoint(codePoint))) continue;
		const last = ranges.at(-1);
		if (last?.[1] === codePoint - 1) last[1] += step;
		else ranges.push([codePoint, codePoint + step - 1]);
	}
	return ranges;
}

function spell(ranges: readonly Range[]): string {
	return ranges.map(([first, last]) => `${escaped(first)}-${escaped(last)}`).join('');
}

const remembered = new Map<string, string>();

function remember(key: string, work: () => string): string {
	const members = remembered.get(key) ?? work();
	remembered.set(key, members);
	return members;
}

/** All above U+EFFFF is outside names, and all else above U+FFFF inside. */
function outsideNames(members: string): string {
	const inside = new RegExp(`[${members}]`, 'u');
	const ranges = rangesWhere((character) => !inside.test(character), 1, 0xffff);
	return spell([...ranges, [0xf0000, LAST_CODE_POINT]]);
}

const MULTI_CHARACTER_ESCAPES: Readonly<Record<string, () => string>> = {
	s: () => ' \\t\\n\\r',
	S: () => '\\0-\\x08\\x0B\\f\\x0E-\\x1F!-\\u{10FFFF}',
	d: () => '\\p{Nd}',
	D: () => '\\P{Nd}',
	w: () => '\\p{L}\\p{M}\\p{N}\\p{S}',
	W: () => '\\p{P}\\p{Z}\\p{C}',
	i: () => `:${NAME_START}`,
	I: () => remember('I', () => outsideNames(`:${NAME_START}`)),
	c: () => `:${NAME_CHARACTERS}`,
	C: () => remember('C', () => outsideNames(`:${NAME_CHARACTERS}`)),
};

export function multiCharacterEscape(letter: string): string | undefined {
	return MULTI_CHARACTER_ESCAPES[letter]?.();
}

/** JavaScript has no blocks. fontoxpath's own matcher has, and is asked once for each. */
function block(name: string, isNegated: boolean): string | undefined {
	try {
		return remember(`${isNegated} ${name}`, () => {
			const isInBlock = compile(`^\\p{${name}}$`, { language: 'xpath' });
			const end = isNegated || /Private/.test(name) ? LAST_CODE_POINT : 0xeffff;
			return spell(rangesWhere((character) => isInBlock(character) !== isNegated, BLOCK_UNIT, end));
		});
	} catch {
		return undefined;
	}
}

/** For `\p{name}`; undefined if there is no such category or block. */
export function propertyEscape(name: string, isNegated: boolean): string | undefined {
	if (CATEGORY.test(name)) return `\\${isNegated ? 'P' : 'p'}{${name}}`;
	return /^Is[A-Za-z\d-]+$/.test(name) ? block(name, isNegated) : undefined;
}

/** A range of characters, with the other cases of its letters. */
export function withOtherCases(first: number, last: number): string {
	let members = spell([[first, last]]);
	// No letter above this has a case.
	for (let codePoint = first; codePoint <= Math.min(last, 0x1e943); codePoint++) {
		const character = String.fromCodePoint(codePoint);
		for (const other of [character.toLowerCase(), character.toUpperCase()]) {
			if (other !== character && other.length === character.length) members += other;
		}
	}
	return members;
}
