// Each job, through fontoxpath, beside its peers.

import { strict as assert } from 'node:assert';
import fontoxpath from 'fontoxpath';
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { parseXmlDocument, XMLSerializer } from 'slimdom';
import type { Inputs } from './inputs.js';
import { figure, printRow, type Run, timeInterleaved } from './measure.js';
import { loadUntouchedEngine, saxon } from './peers.js';

interface Job {
	readonly name: string;
	/** How many times faster than the fastest peer this package aims to be. */
	readonly goal: number;
	readonly ours: Run;
	readonly peers: Readonly<Record<string, Run>>;
	/** Shown for scale; it does less than the job asks. */
	readonly native?: Run;
	readonly check: (result: string) => void;
}

const withoutSpace = (text: string | null | undefined): string => (text ?? '').replace(/\s+/g, '');

function htmlText(node: DefaultTreeAdapterTypes.Node): string {
	if ('childNodes' in node) return node.childNodes.map(htmlText).join('');
	return 'value' in node ? node.value : '';
}

async function markupJobs({ xml }: Inputs): Promise<Job[]> {
	const document = parseXmlDocument(xml);
	const saxonDocument = await saxon.getResource({ text: xml, type: 'xml' });
	const expected = withoutSpace(document.documentElement?.textContent);
	const checkXml = (result: string): void =>
		assert.ok(withoutSpace(parseXmlDocument(result).documentElement?.textContent) === expected);
	const job = (name: string, goal: number, query: string, check = checkXml): Job => ({
		name,
		goal,
		check,
		ours: () => fontoxpath.evaluateXPathToString(query, document),
		peers: { SaxonJS: () => saxon.XPath.evaluate(query, saxonDocument) },
	});
	const plain = job('serialize', 3.5, 'serialize(.)');
	const slimdom = (): string => new XMLSerializer().serializeToString(document);
	return [
		{ ...plain, peers: { slimdom, ...plain.peers } },
		job('serialize, indented', 7, "serialize(., map { 'indent': true() })"),
		job(
			'serialize as html',
			7,
			"serialize(., map { 'method': 'html', 'indent': false() })",
			(result) => assert.ok(withoutSpace(htmlText(parseFragment(result))) === expected),
		),
	];
}

async function jsonJobs({ objects, numbers }: Inputs): Promise<Job[]> {
	const job = (
		name: string,
		goal: number,
		query: string,
		json: string,
		check: Job['check'],
	): Job => ({
		name,
		goal,
		check,
		ours: () => fontoxpath.evaluateXPathToString(query, null, null, { json }),
		peers: { SaxonJS: () => saxon.XPath.evaluate(query, null, { params: { json } }) },
	});
	const equalsJson = (json: string) => (result: string) =>
		assert.deepEqual(JSON.parse(result), JSON.parse(json));
	const roundTrip = (name: string, goal: number, json: string): Job => ({
		...job(
			name,
			goal,
			"serialize(parse-json($json), map { 'method': 'json' })",
			json,
			equalsJson(json),
		),
		native: () => JSON.stringify(JSON.parse(json)),
	});

	const data: { performances: { prices: { amount: number }[] }[] } = JSON.parse(objects);
	const total = data.performances
		.flatMap(({ prices }) => prices)
		.reduce((sum, { amount }) => sum + amount, 0);
	const sumQuery = 'sum(parse-json($json)?performances?* ! ?prices?* ! ?amount)';
	const sum = job('parse-json, then sum', 3.5, sumQuery, objects, (result) =>
		assert.equal(Number(result), total),
	);
	const untouched = loadUntouchedEngine();
	const builtIn = (): number =>
		untouched.evaluateXPathToNumber(sumQuery, null, null, { json: objects });

	const xml = fontoxpath.evaluateXPathToString('serialize(json-to-xml($json))', null, null, {
		json: objects,
	});
	const document = parseXmlDocument(xml);
	const saxonDocument = await saxon.getResource({ text: xml, type: 'xml' });
	const textLength = document.documentElement?.textContent?.length;

	return [
		roundTrip('parse-json, json method: objects', 15, objects),
		roundTrip('parse-json, json method: numbers', 4.5, numbers),
		{ ...sum, peers: { 'built-in': builtIn, ...sum.peers } },
		{
			name: 'xml-to-json',
			goal: 5,
			check: equalsJson(objects),
			ours: () => fontoxpath.evaluateXPathToString('xml-to-json(.)', document),
			peers: { SaxonJS: () => saxon.XPath.evaluate('xml-to-json(.)', saxonDocument) },
		},
		job('json-to-xml', 5, 'count(json-to-xml($json)/*/*)', objects, (result) => {
			assert.equal(Number(result), Object.keys(data).length);
			const whole = fontoxpath.evaluateXPathToString('json-to-xml($json)', null, null, {
				json: objects,
			});
			assert.equal(whole.length, textLength);
		}),
	];
}

export async function compareWithPeers(inputs: Inputs, rounds: number): Promise<void> {
	printRow('Job', '      ours', '  speed-up', 'goal', 'peers');
	for (const createJobs of [markupJobs, jsonJobs]) {
		for (const { name, goal, ours, peers, native, check } of await createJobs(inputs)) {
			const runs = [ours, ...Object.values(peers), ...(native ? [native] : [])];
			const [ourTime, ...otherTimes] = timeInterleaved(runs, rounds, check);
			const names = [...Object.keys(peers), '(JSON.parse, stringify)'];
			const speedUp = Math.min(...otherTimes.slice(0, Object.keys(peers).length)) / ourTime;
			const others = otherTimes
				.map((time, index) => `${names[index]} ${time.toFixed(1)} ms`)
				.join(', ');
			printRow(
				name,
				figure(ourTime, ' ms'),
				figure(speedUp, 'x'),
				`${goal}x${speedUp < goal ? ' !' : '  '}`,
				others,
			);
		}
	}
}
