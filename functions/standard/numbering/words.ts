// Numbers in English words, and in letters.

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
	fifteen sixteen seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES = 'thousand million billion trillion quadrillion quintillion'.split(' ');
const IRREGULAR_ORDINALS = new Map(
	Object.entries({
		one: 'first',
		two: 'second',
		three: 'third',
		five: 'fifth',
		eight: 'eighth',
		nine: 'ninth',
		twelve: 'twelfth',
	}),
);
const ROMAN = Object.entries({
	m: 1000,
	cm: 900,
	d: 500,
	cd: 400,
	c: 100,
	xc: 90,
	l: 50,
	xl: 40,
	x: 10,
	ix: 9,
	v: 5,
	iv: 4,
	i: 1,
});

export function inWords(number: bigint): string {
	if (number < 20n) return SMALL[Number(number)];
	if (number < 100n)
		return TENS[Number(number / 10n) - 2] + (number % 10n ? `-${inWords(number % 10n)}` : '');
	const scale = Math.min(Math.floor((String(number).length - 1) / 3), SCALES.length);
	const unit = scale === 0 ? 100n : 1000n ** BigInt(scale);
	const rest = number % unit;
	const head = `${inWords(number / unit)} ${SCALES[scale - 1] ?? 'hundred'}`;
	return rest === 0n ? head : `${head}${rest < 100n ? ' and' : ''} ${inWords(rest)}`;
}

export function inOrdinalWords(number: bigint): string {
	return inWords(number).replace(
		/[a-z]+$/,
		(last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`,
	);
}

export function ordinalSuffix(number: bigint): string {
	const isTeen = (number / 10n) % 10n === 1n;
	return (!isTeen && ['th', 'st', 'nd', 'rd'][Number(number % 10n)]) || 'th';
}

export function inRoman(number: bigint): string {
	let rest = Number(number);
	let text = '';
	for (const [letters, value] of ROMAN) {
		text += letters.repeat(Math.floor(rest / value));
		rest %= value;
	}
	return text;
}

/** a, b, …, z, aa, ab, … */
export function inLetters(number: bigint, alphabet: string): string {
	const base = BigInt(alphabet.length);
	let text = '';
	for (let rest = number; rest > 0n; rest = (rest - 1n) / base) {
		text = alphabet[Number((rest - 1n) % base)] + text;
	}
	return text;
}

export function inTitleCase(text: string): string {
	return text.replace(/(?<!\p{L})(?!and\b)\p{L}/gu, (letter) => letter.toUpperCase());
}
