// How the time of 4.0 functions grows when their input is ten times as long.

import assert from 'node:assert/strict';
import { compileQuery } from '../entries/index.node.js';
import { figure, printRow, timeInterleaved } from './measure.js';

const SMALL = 20_000;
const FACTOR = 10;
const ROUNDS = 5;

/** `$s` has the numbers from 1 to `$n` out of order. Each gives `$n`. */
const CALLS: Readonly<Record<string, string>> = {
	'map:build': 'map:size(map:build($s))',
	'map:build, combining': 'count(map:build($s, fn { . mod 10 })?*)',
	'map:merge, combining': 'count(map:merge($s ! { . mod 10: . }, { "duplicates": "combine" })?*)',
	'map:filter, map:entries': 'count(map:entries(map:filter(map:build($s), true#0)))',
	'map:put in a fold': 'map:size(fold-left($s, {}, fn($m, $i) { map:put($m, $i, $i) }))',
	partition: 'count(partition($s, fn($part) { count($part) = 1000 })?*)',
	'duplicate-values': 'count(duplicate-values(($s, $s)))',
	'all-different': '$n[all-different($s)]',
	'sort-by': 'count(sort-by($s, ({ "key": fn { . mod 10 } }, { "order": "descending" })))',
	'sort-with': 'count(sort-with($s, compare#2))',
	'array:sort-by': 'array:size(array:sort-by(array { $s }, {}))',
	highest: 'highest($s)',
	'index-where': 'count(index-where($s, fn { . > 0 }))',
	'contains-subsequence': '$n[contains-subsequence($s, slice($s, -100))]',
	'deep-equal, unordered': '$n[deep-equal($s, reverse($s), { "ordered": false() })]',
	scan: 'count(scan($s, 0, op("+"))) - 1',
};

export function measureDraft(): void {
	printRow('4.0 functions', ...[String(SMALL * FACTOR), 'growth'].map((text) => text.padStart(10)));
	for (const [name, call] of Object.entries(CALLS)) {
		const query = compileQuery(`let $s := (1 to $n) ! (. * 7919 mod $n + 1) return ${call}`, {
			spec: '4.0',
		});
		const sizes = [SMALL, SMALL * FACTOR];
		const runs = sizes.map((n) => () => query.serialize({ variables: { n: BigInt(n) } }));
		const check = (result: string, index: number): void =>
			assert.equal(Number(result), sizes[index], name);
		const [small, large] = timeInterleaved(runs, ROUNDS, check, 1);
		printRow(name, figure(large, ' ms'), figure(large / small, 'x'));
	}
}
