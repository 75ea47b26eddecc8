// Queries that should take no longer than a plainer twin with the same result.

import assert from 'node:assert/strict';
import fontoxpath from 'fontoxpath';
import { compileQuery } from '../entries/index.node.js';
import { figure, median, printRow, ratio } from './measure.js';

const ROUNDS = 11;
const HOST = 'declare namespace h = "urn:bench";';

const JOIN = `let $a := (1 to 3000) ! map { 'id': . }, $b := (1 to 3000) ! map { 'id': . * 2 }
	return count(for $x in $a, $y in $b where map:get($x, 'id') = map:get($y, 'id') return $x)`;
const onShared = (call: string): string =>
	`let $s := (1 to 3000) ! string() return sum(for $r in (1 to 3000) ! map { 's': $s } return count(${call}))`;
const DOCUMENTS = `${HOST} sum(for $i in 1 to 800 return h:same(json-doc('urn:d:' || $i)?n))`;

type Work = () => string | Promise<string>;

function run(text: string, variables = {}): Work {
	const query = compileQuery(text, { variables });
	return () => query.serialize();
}

function twins(json: string): Record<string, [Work, Work]> {
	const resource = { content: '{"n":1}' };
	const documents = compileQuery(DOCUMENTS);
	const search = `declare function local:all($v) { if ($v instance of map(*)) then ($v?amount, $v?* ! local:all(.))
		else if ($v instance of array(*)) then $v?* ! local:all(.) else () };`;
	const onJson = (body: string, prolog = ''): Work =>
		run(`xquery version "4.0"; ${prolog} let $j := parse-json($json) return sum(${body})`, {
			json,
		});
	return {
		'a join; an unused call of the host': [
			run(`${HOST} declare function local:unused() { h:same(1) }; ${JOIN}`),
			run(JOIN),
		],
		'a join; an unused function-lookup': [
			run(`declare function local:unused($n) { function-lookup($n, 0) }; ${JOIN}`),
			run(JOIN),
		],
		'sort with two arguments': [run(onShared('sort($r?s, ())')), run(onShared('sort($r?s)'))],
		'string-join with two arguments': [
			run(onShared('string-join($r?s, "")')),
			run(onShared('string-join($r?s)')),
		],
		'800 documents, awaited': [
			() => documents.serializeAsync({ resolveResource: async () => resource }),
			() => documents.serialize({ resolveResource: () => resource }),
		],
		'$j//amount; a search by lookups': [onJson('$j//amount'), onJson('local:all($j)', search)],
	};
}

export async function measureTwins(json: string): Promise<void> {
	fontoxpath.registerCustomXPathFunction(
		{ namespaceURI: 'urn:bench', localName: 'same' },
		['xs:double'],
		'xs:double',
		(_, value: number) => value,
	);
	printRow('Twins', ...['the query', 'its twin', 'ratio'].map((text) => text.padStart(10)));
	for (const [name, works] of Object.entries(twins(json))) {
		const [samples, results] = [works.map((): number[] => []), new Set<string>()];
		for (let round = 0; round < ROUNDS; round++)
			for (const [index, work] of works.entries()) {
				const start = performance.now();
				results.add(await work());
				samples[index].push(performance.now() - start);
			}
		assert.ok(results.size === 1 && !results.has('0'), name);
		const [time, twinTime] = samples.map(median);
		printRow(name, figure(time, ' ms'), figure(twinTime, ' ms'), ratio(time / twinTime));
	}
}
