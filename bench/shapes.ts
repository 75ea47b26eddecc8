// How the time of everyday shapes of query grows when their input is ten times as large.

import { strict as assert } from 'node:assert';
import { parseXmlDocument } from 'slimdom';
import { compileQuery } from '../entries/index.js';
import { LOOKUPS } from './commands/jobs.js';
import { generateLinks, generateRows } from './inputs.js';
import { figure, printRow, timeInterleaved } from './measure.js';

/** Much less would fit in V8's young generation, where collecting costs next to nothing. */
const SMALL = 20_000;
const FACTOR = 10;
const ROUNDS = 3;

const NUMBERS = 'let $s := (1 to $n) ! (. * 2) return';

/** Each gives `$n`, which is also the number of rows in the context item. */
const SHAPES: Readonly<Record<string, string>> = {
	'a path': 'count(//row/v)',
	parents: 'count(//v/..)',
	union: 'count(//row | //v) idiv 2',
	except: 'count(/*//* except //v)',
	attributes: 'count(//@*) idiv 2',
	'all later siblings': 'count(//row/following-sibling::row) + 1',
	'the next sibling but one': 'let $k := 2 return count(//row[following-sibling::row[$k]]) + 2',
	'the sibling before': 'count(//row[preceding-sibling::row[1]]) + 1',
	'a comparison of order': 'let $v := (//v)[last()] return count(//row[. << $v])',
	'group by, then a path': 'sum(for $r in //row group by $g := $r/@g return count($r/v))',
	'a path in a loop': 'let $d := . return max(for $i in 1 to $n return count($d//row[@id]))',
	'a join in a predicate': 'count(//row[@id = //row/@id])',
	'a join in where': 'count(for $a in //row, $b in //row where $a/@id = $b/@id return $b)',
	'an identity transform': `declare function local:copy($node) { typeswitch ($node)
		case element() return element { name($node) } { $node/@*, $node/node() ! local:copy(.) }
		default return $node }; count(local:copy(*)/row)`,
	'$s[$i]': `${NUMBERS} count(for $i in 1 to $n return $s[$i])`,
	'ranges of position()': `${NUMBERS} count(for $i in 1 to $n return $s[position() ge $i][position() lt 2])`,
	'[last()] and subsequence': `${NUMBERS} count(for $i in 1 to $n return subsequence($s, 1, $i)[last()])`,
	'tail and remove on a typed list': `declare function local:count($s as xs:integer*, $sum as xs:integer) {
		if (empty($s)) then $sum else local:count(remove(tail($s), 1), $sum + 2) }; ${NUMBERS} local:count($s, 0)`,
	'a growing sequence':
		'count(fold-left(1 to $n, (), function($all as xs:integer*, $i) { $all, $i }))',
	'each character of a string': `let $s := string-join((1 to $n) ! (if (. mod 9) then "a" else "&#x1F600;"))
		return count(for $i in 1 to $n where $i le string-length($s) return substring($s, $i, 1))`,
};

export function measureShapes(): void {
	const inputOf = (rows: number) => ({
		contextItem: parseXmlDocument(generateRows(rows)),
		variables: { n: BigInt(rows) },
	});
	// Ten different small inputs, so that they fit in the processor's cache no better than the large one.
	const groups = [[inputOf(SMALL * FACTOR)], Array.from({ length: FACTOR }, () => inputOf(SMALL))];
	printRow('Shapes', ...[String(SMALL * FACTOR), 'growth'].map((text) => text.padStart(10)));
	for (const [name, text] of Object.entries(SHAPES)) {
		const query = compileQuery(text);
		const runs = groups.map(
			(inputs) => () => inputs.reduce((sum, input) => sum + Number(query.serialize(input)), 0),
		);
		const check = (result: string): void => assert.equal(Number(result), SMALL * FACTOR, name);
		const [large, smalls] = timeInterleaved(runs, ROUNDS, check, 1);
		printRow(name, figure(large, ' ms'), figure((FACTOR * large) / smalls, 'x'));
	}
}

/** Parsing is timed too, so that they run on a table. */
export function measureLookups(): void {
	const texts = [SMALL, SMALL * FACTOR].map(generateLinks);
	printRow('Lookups', ...[String(SMALL * FACTOR), 'growth'].map((text) => text.padStart(10)));
	for (const [name, text] of Object.entries(LOOKUPS)) {
		const query = compileQuery(`declare context item := parse-xml($xml); ${text}`);
		const runs = texts.map((xml) => () => query.serialize({ variables: { xml } }));
		const [small, large] = timeInterleaved(
			runs,
			ROUNDS,
			(result) => assert.match(result, /^[1-9]/, name),
			1,
		);
		printRow(name, figure(large, ' ms'), figure(large / small, 'x'));
	}
}
