// Times one query in one SaxonJS. Its versions cannot share a process, and some queries run away.

import { createRequire } from 'node:module';
import type { SaxonJS } from './peers.js';
import { checkAnswer, generateShop, QUERY_CASES, withParsing } from './query-cases.js';

const [version, name, size] = process.argv.slice(2);
const saxon: SaxonJS = createRequire(import.meta.url)(version);
const queryCase = QUERY_CASES[name];
const query = withParsing(queryCase, queryCase.xpath);

function timeOn(orders: number): number {
	const shop = generateShop(orders);
	const json = JSON.stringify(shop);
	const start = performance.now();
	const result = String(saxon.XPath.evaluate(query, null, { params: { json } }));
	const time = performance.now() - start;
	checkAnswer(result, queryCase.expected(shop));
	return time;
}

// To warm up.
timeOn(Number(size) / 10);
console.log(timeOn(Number(size)));
