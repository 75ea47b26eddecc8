// Whether compiled queries over JSON are linear, and how they compare with JSON.parse and SaxonJS.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { compileQuery } from '../entries/index.js';
import { figure, printRow, timeInterleaved } from './measure.js';
import { checkAnswer, generateShop, QUERY_CASES, withParsing } from './query-cases.js';

const SIZES = [4000, 40_000];
const ROUNDS = 7;
const SAXONS = ['saxon-js', 'saxonjs-he'];
const SAXON_SECONDS = 10;

function timeSaxon(version: string, name: string): string {
	const worker = fileURLToPath(new URL('saxon-worker.js', import.meta.url));
	const { status, signal, stdout } = spawnSync(
		process.execPath,
		[worker, version, name, String(SIZES[1])],
		{
			encoding: 'utf8',
			timeout: SAXON_SECONDS * 1000,
		},
	);
	if (status === 0) return figure(Number(stdout), ' ms');
	return (signal === 'SIGTERM' ? `> ${SAXON_SECONDS} s` : 'fails').padStart(10);
}

/** The small input runs ten times in a row, so that it pays for collecting its garbage too. */
function inTurn<Result>(sizeIndex: number, work: () => Result): Result {
	return Array.from({ length: SIZES[1] / SIZES[sizeIndex] }, work)[0];
}

function growthOf(smalls: number, large: number): string[] {
	const small = (smalls * SIZES[0]) / SIZES[1];
	return [figure(small, ' ms'), figure(large, ' ms'), figure(large / small, 'x')];
}

export function measureQueries(): void {
	const shops = SIZES.map(generateShop);
	const texts = shops.map((shop) => JSON.stringify(shop));
	const headings = [...SIZES.map(String), 'growth', 'JSON.parse', ...SAXONS];
	printRow('Orders', ...headings.map((text) => text.padStart(10)));
	const parses = texts.map(
		(json, index) => () => inTurn(index, () => JSON.parse(json).orders.length),
	);
	const [smallParses, largeParse] = timeInterleaved(parses, ROUNDS, (result, index) =>
		checkAnswer(result, SIZES[index]),
	);
	printRow('JSON.parse alone', ...growthOf(smallParses, largeParse));
	for (const [name, queryCase] of Object.entries(QUERY_CASES)) {
		const compiled = compileQuery(withParsing(queryCase), { parameters: { method: 'text' } });
		const runs = texts.map(
			(json, index) => () => inTurn(index, () => compiled.serialize({ variables: { json } })),
		);
		const answers = [...shops.map(queryCase.expected), SIZES[1]];
		const [smalls, large, native] = timeInterleaved(
			[...runs, () => JSON.parse(texts[1]).orders.length],
			ROUNDS,
			(result, index) => checkAnswer(result, answers[index]),
			2,
		);
		printRow(
			name,
			...growthOf(smalls, large),
			figure(large / native, 'x'),
			...SAXONS.map((version) => timeSaxon(version, name)),
		);
	}
}
