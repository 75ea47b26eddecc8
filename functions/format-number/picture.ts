// The syntax and analysis of picture strings (Functions and Operators, 4.7.3 and 4.7.4).

import { quote, XPathError } from '../../src/errors.js';
import { type DecimalFormat, digitFamily } from './decimal-format.js';

export interface SubPicture {
	readonly prefix: string;
	readonly suffix: string;
	/** The power of ten by which a percent or per-mille sign multiplies the number. */
	readonly shift: number;
	/** Whether a separator goes this many digits to the left of the point. */
	readonly groupsInteger: (position: number) => boolean;
	readonly fractionGroups: readonly number[];
	readonly minIntegerSize: number;
	readonly scalingFactor: number;
	readonly minFractionSize: number;
	readonly maxFractionSize: number;
	/** Zero if there is no exponent. */
	readonly minExponentSize: number;
}

/** Spells a sub-picture with one letter for each role: 0 # . , e as by default, and p for passive. */
function rolesOf(characters: readonly string[], format: DecimalFormat): string {
	const roles = new Map([
		...digitFamily(format).map((digit) => [digit, '0'] as const),
		[format.digit, '#'],
		[format['decimal-separator'], '.'],
		[format['grouping-separator'], ','],
		[format['exponent-separator'], 'e'],
	]);
	return characters.map((character) => roles.get(character) ?? 'p').join('');
}

function countDigits(roles: string, pattern = /[0#]/g): number {
	return roles.match(pattern)?.length ?? 0;
}

/** For each grouping separator, the number of digits before it. */
function groupPositions(roles: string): number[] {
	let position = 0;
	return roles
		.split(',')
		.slice(0, -1)
		.map((group) => {
			position += group.length;
			return position;
		});
}

function integerGrouping(integer: string): SubPicture['groupsInteger'] {
	const positions = groupPositions([...integer].reverse().join(''));
	const [size] = positions;
	const isRegular =
		positions.every((position, index) => position === size * (index + 1)) &&
		countDigits(integer) <= size * (positions.length + 1);
	return isRegular
		? (position) => position % size === 0
		: (position) => positions.includes(position);
}

function findProblem(active: string, signCount: number): string | undefined {
	const [mantissa, exponent, ...further] = active.split('e');
	const [integer, fraction = '', ...more] = mantissa.split('.');
	if (active.includes('p')) return 'has other characters among its digits';
	if (signCount > 1) return 'has more than one percent or per-mille sign';
	if (more.length > 0) return 'has more than one decimal separator';
	if (countDigits(mantissa) === 0) return 'has no digit';
	if (/,[,.]|\.,/.test(mantissa) || integer.endsWith(',')) return 'misplaces a grouping separator';
	if (/0.*#/.test(integer) || /#.*0/.test(fraction)) return 'misplaces an optional digit';
	if (exponent === undefined) return undefined;
	if (further.length > 0 || !/^0+$/.test(exponent)) return 'has a malformed exponent';
	return signCount > 0 ? 'has both an exponent and a percent or per-mille sign' : undefined;
}

function analyzeSubPicture(text: string, format: DecimalFormat): SubPicture {
	const characters = [...text];
	const roles = rolesOf(characters, format);
	// An exponent separator is active only between other active characters.
	const { 0: active, index: start } = /[0#.,](?:.*[0#.,])?/.exec(roles) ?? { 0: '', index: 0 };
	const signs = characters.filter((one) => one === format.percent || one === format['per-mille']);
	const problem = findProblem(active, signs.length);
	if (problem !== undefined) {
		throw new XPathError('FODF1310', `The picture ${quote(text)} ${problem}.`);
	}

	const [mantissa, exponent = ''] = active.split('e');
	const [integer, fraction = ''] = mantissa.split('.');
	const scalingFactor = countDigits(integer, /0/g);
	let minIntegerSize = scalingFactor;
	let minFractionSize = countDigits(fraction, /0/g);
	let maxFractionSize = countDigits(fraction);
	if (minIntegerSize === 0 && maxFractionSize === 0) {
		if (exponent === '') minIntegerSize = 1;
		else [minFractionSize, maxFractionSize] = [1, 1];
	}
	if (exponent !== '' && minIntegerSize === 0 && integer.includes('#')) minIntegerSize = 1;
	if (minIntegerSize === 0 && minFractionSize === 0) minFractionSize = 1;

	const shiftOfSign = signs[0] === format.percent ? 2 : 3;
	return {
		prefix: characters.slice(0, start).join(''),
		suffix: characters.slice(start + active.length).join(''),
		shift: signs.length === 0 ? 0 : shiftOfSign,
		groupsInteger: integerGrouping(integer),
		fractionGroups: groupPositions(fraction),
		minIntegerSize,
		scalingFactor,
		minFractionSize,
		maxFractionSize,
		minExponentSize: exponent.length,
	};
}

export function analyzePicture(
	picture: string,
	format: DecimalFormat,
): { positive: SubPicture; negative: SubPicture } {
	const parts = picture.split(format['pattern-separator']);
	if (parts.length > 2) {
		throw new XPathError('FODF1310', `The picture ${quote(picture)} has more than two parts.`);
	}
	const [positive, negative] = parts.map((part) => analyzeSubPicture(part, format));
	return {
		positive,
		negative: negative ?? { ...positive, prefix: format['minus-sign'] + positive.prefix },
	};
}
