// The numberings that fontoxpath has names for, as it writes them.

import { inLetters } from './words.js';

const HEBREW = 'אבגדהוזחטיכלמנסעפצקרשת';
const ABJAD = 'أبجدهوزحطيكلمنسعفصقرشتثخذضظغ';
const ALIF_BA_TA = 'ابتثجحخدذرزسشصضطظعغفقكلمنهوي';
export const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
const NON_JOINER = '\u200C';

/** The letters stand for 1 to 9, then the tens, then the hundreds, and add up. */
function additive(number: number, letters: string): string {
	let [rest, text] = [number, ''];
	for (let index = letters.length - 1; index >= 0; index--) {
		const value = ((index % 9) + 1) * 10 ** Math.floor(index / 9);
		text += letters[index].repeat(Math.floor(rest / value));
		rest %= value;
	}
	return text;
}

function abjadNumeral(number: number): string {
	const thousands = Math.floor(number / 1000);
	if (thousands < 2) return additive(number, ABJAD);
	return additive(thousands, ABJAD) + additive(1000 + (number % 1000), ABJAD);
}

/** Each time round, the letter comes once more. */
function repeating(number: number, letters: string): string {
	const letter = letters[(number - 1) % letters.length];
	return letter + (NON_JOINER + letter).repeat(Math.floor((number - 1) / letters.length));
}

const SEQUENCES: Readonly<Record<string, (number: number) => string>> = {
	lowerGreek: (number) => inLetters(BigInt(number), GREEK),
	upperGreek: (number) => inLetters(BigInt(number), GREEK).toUpperCase(),
	arabicAbjadi: (number) => repeating(number, ABJAD),
	arabicAbjadNumeral: abjadNumeral,
	arabicAlifBaTa: (number) => repeating(number, ALIF_BA_TA),
	hebrewAlefBet: (number) =>
		'ת'.repeat(Math.floor((number - 1) / HEBREW.length)) + HEBREW[(number - 1) % HEBREW.length],
	// 15 and 16 are written as 9 + 6 and 9 + 7.
	hebrewNumeral: (number) => additive(number, HEBREW).replace(/יה$/, 'טו').replace(/יו$/, 'טז'),
};

/** Each stands for a pattern of one digit. */
export const NAMED_DIGITS: ReadonlyMap<string, string> = new Map([
	['arabicIndicNumeral', '\u0661'],
	['persianNumeral', '\u06F1'],
]);

/** Undefined if there is no such name. None of them has a zero. */
export function inNamedSequence(number: bigint, name: string): string | undefined {
	if (!Object.hasOwn(SEQUENCES, name) || number > Number.MAX_SAFE_INTEGER) return undefined;
	return number === 0n ? '-' : SEQUENCES[name](Number(number));
}
