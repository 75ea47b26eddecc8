// The arithmetic against references that share no code with it: decimal.js, BigInt and Date.

import Decimal from 'decimal.js';
import fc from 'fast-check';
import { compileQuery } from 'fontoxpath-serialize';
import { describe, expect, test } from 'vitest';

const Exact = Decimal.clone({ precision: 200 });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 15, numRuns: 400 });

/** A function that runs the query with $a, $b and so on. */
function queryOf(text) {
	const query = compileQuery(text);
	return (...values) =>
		query.serialize({
			variables: Object.fromEntries(values.map((value, at) => ['abc'[at], value])),
		});
}

const nearSafe = fc
	.bigInt(-5n, 5n)
	.chain((offset) => fc.constantFrom(2n ** 53n + offset, -(2n ** 53n) + offset));
const integer = fc.oneof(
	fc.bigInt(-99n, 99n),
	fc.bigInt(-(10n ** 10n), 10n ** 10n),
	nearSafe,
	fc.bigInt(),
);
const decimal = fc
	.tuple(fc.oneof(fc.bigInt(-999n, 999n), fc.bigInt(-(10n ** 30n), 10n ** 30n)), fc.nat(12))
	.map(([units, scale]) => new Exact(`${units}e-${scale}`));
const nonZero = decimal.filter((value) => !value.isZero());
const spelt = (value) => (value.isZero() ? '0' : value.toFixed());

describe('numbers', () => {
	test('integers', () => {
		const run = queryOf(
			'$a + $b, $a - $b, $a * $b, -$a, $a lt $b, if ($b = 0) then () else ($a idiv $b, $a mod $b)',
		);
		check(integer, integer, (a, b) => {
			expect(run(a, b)).toBe(
				[a + b, a - b, a * b, -a, a < b, ...(b === 0n ? [] : [a / b, a % b])].join(' '),
			);
		});
	});

	test('decimals', () => {
		const run = queryOf(`let $a := xs:decimal($a), $b := xs:decimal($b)
			return ($a + $b, $a - $b, $a * $b, $a idiv $b, $a mod $b, sum(($a, $b, $a)), max(($a, $b)))`);
		check(decimal, nonZero, (a, b) => {
			const expected = [
				a.plus(b),
				a.minus(b),
				a.times(b),
				a.divToInt(b),
				a.mod(b),
				a.plus(b).plus(a),
				Exact.max(a, b),
			];
			expect(run(spelt(a), spelt(b))).toBe(expected.map(spelt).join(' '));
		});
	});

	test('a quotient is right to 18 places, and to 11 digits however small it is', () => {
		const run = queryOf('xs:decimal($a) div xs:decimal($b)');
		check(nonZero, nonZero, (a, b) => {
			const error = a
				.div(b)
				.minus(run(spelt(a), spelt(b)))
				.abs();
			expect([error.lte('5e-19'), error.lte(a.div(b).abs().times('1e-11'))]).toEqual([true, true]);
		});
	});

	test('rounding', () => {
		const run = queryOf(`let $a := xs:decimal($a), $b := xs:integer($b)
			return (round($a, $b), round-half-to-even($a, $b), floor($a), ceiling($a), abs($a), xs:integer($a))`);
		check(decimal, fc.integer({ min: -4, max: 12 }), (a, places) => {
			const rounded = (mode) => a.toNearest(`1e${-places}`, mode);
			const expected = [
				rounded(Exact.ROUND_HALF_CEIL),
				rounded(Exact.ROUND_HALF_EVEN),
				a.floor(),
				a.ceil(),
				a.abs(),
				a.trunc(),
			];
			expect(run(spelt(a), places)).toBe(expected.map(spelt).join(' '));
		});
	});

	test('floats', () => {
		const query = compileQuery('xs:double(xs:float($a) * xs:float($b) + xs:float($a))');
		check(fc.float(), fc.float(), (a, b) => {
			expect(query.evaluate({ variables: { a, b } })).toEqual([
				Math.fround(Math.fround(a * b) + a),
			]);
		});
	});
});

describe('the calendar', () => {
	const date = fc.date({
		min: new Date('0001-01-01'),
		max: new Date('9000-01-01'),
		noInvalidDate: true,
	});
	const written = (value) => value.toISOString().replace(/\.?0*Z$/, 'Z');

	test('adding and subtracting seconds', () => {
		const run = queryOf(`$a + xs:integer($c) * xs:dayTimeDuration('PT0.001S'),
			($b - $a) div xs:dayTimeDuration('PT0.001S'), $a lt $b`);
		check(date, date, (a, b) => {
			expect(run(a, b, b - a)).toBe(`${written(b)} ${b - a} ${a < b}`);
		});
	});

	test('adding months', () => {
		const run = queryOf("$a + $b * xs:yearMonthDuration('P1M')");
		check(date, fc.nat(5000), (a, months) => {
			const moved = new Date(a);
			moved.setUTCMonth(a.getUTCMonth() + months);
			if (moved.getUTCDate() !== a.getUTCDate()) moved.setUTCDate(0);
			expect(run(a, months)).toBe(written(moved));
		});
	});

	test('timezones and components', () => {
		const run =
			queryOf(`adjust-dateTime-to-timezone($a, $b * xs:dayTimeDuration('PT1M')) ! (. eq $a,
			year-from-dateTime(.), month-from-dateTime(.), day-from-dateTime(.), hours-from-dateTime(.), format-dateTime(., '[F1]'))`);
		check(date, fc.integer({ min: -840, max: 840 }), (a, minutes) => {
			const local = new Date(a.getTime() + minutes * 60_000);
			const parts = [
				local.getUTCFullYear(),
				local.getUTCMonth() + 1,
				local.getUTCDate(),
				local.getUTCHours(),
				local.getUTCDay() || 7,
			];
			expect(run(a, minutes)).toBe(`true ${parts.join(' ')}`);
		});
	});

	test('only the days that there are can be cast', () => {
		const run = queryOf('$a castable as xs:date');
		check(
			fc.integer({ min: 1896, max: 2104 }),
			fc.nat(13),
			fc.integer({ min: 27, max: 32 }),
			(year, month, day) => {
				const made = new Date(Date.UTC(year, month - 1, day));
				const isReal = made.getUTCMonth() === month - 1 && made.getUTCDate() === day;
				expect(run(`${year}-${String(month).padStart(2, '0')}-${day}`)).toBe(String(isReal));
			},
		);
	});
});
