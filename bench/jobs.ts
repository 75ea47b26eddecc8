// Each job, through fontoxpath, beside its peers.

import { strict as assert } from 'node:assert';
import fontoxpath from 'fontoxpath';
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { type Element, type Node, parseXmlDocument, type Text, XMLSerializer } from 'slimdom';
import type { Inputs } from './inputs.js';
import { figure, printRow, type Run, ratio, timeInterleaved } from './measure.js';
import { loadOtherBuild, loadUntouchedEngine, saxon } from './peers.js';

interface Job {
	readonly name: string;
	readonly ours: (engine: typeof fontoxpath) => string;
	readonly peers: Readonly<Record<string, Run>>;
	/** The least that any way of doing the job needs. */
	readonly floor: Run;
	readonly check: (result: string) => void;
}

const withoutSpace = (text: string | null | undefined): string => (text ?? '').replace(/\s+/g, '');

function htmlText(node: DefaultTreeAdapterTypes.Node): string {
	if ('childNodes' in node) return node.childNodes.map(htmlText).join('');
	return 'value' in node ? node.value : '';
}

/** Reads every name, attribute and text, and writes nothing. */
function walk(node: Node): number {
	const { localName = '', attributes = [], data = '', childNodes } = node as Element & Text;
	let length = localName.length + data.length;
	for (const { name, value } of attributes) length += name.length + value.length;
	for (const child of childNodes) length += walk(child);
	return length;
}

async function markupJobs({ xml }: Inputs): Promise<Job[]> {
	const document = parseXmlDocument(xml);
	const saxonDocument = await saxon.getResource({ text: xml, type: 'xml' });
	const expected = withoutSpace(document.documentElement?.textContent);
	const checkXml = (result: string): void =>
		assert.ok(withoutSpace(parseXmlDocument(result).documentElement?.textContent) === expected);
	const job = (name: string, query: string, check = checkXml): Job => ({
		name,
		check,
		ours: (engine) => engine.evaluateXPathToString(query, document),
		floor: () => walk(document),
		peers: { SaxonJS: () => saxon.XPath.evaluate(query, saxonDocument) },
	});
	const plain = job('serialize', 'serialize(.)');
	const slimdom = (): string => new XMLSerializer().serializeToString(document);
	return [
		{ ...plain, peers: { slimdom, ...plain.peers } },
		job('serialize, indented', "serialize(., map { 'indent': true() })"),
		job(
			'serialize as html',
			"serialize(., map { 'method': 'html', 'indent': false() })",
			(result) => assert.ok(withoutSpace(htmlText(parseFragment(result))) === expected),
		),
	];
}

async function jsonJobs({ objects, numbers }: Inputs): Promise<Job[]> {
	const job = (name: string, query: string, json: string, check: Job['check']): Job => ({
		name,
		check,
		ours: (engine) => engine.evaluateXPathToString(query, null, null, { json }),
		floor: () => Object.keys(JSON.parse(json)).length,
		peers: { SaxonJS: () => saxon.XPath.evaluate(query, null, { params: { json } }) },
	});
	const equalsJson = (json: string) => (result: string) =>
		assert.deepEqual(JSON.parse(result), JSON.parse(json));
	const roundTrip = (name: string, json: string): Job => ({
		...job(name, "serialize(parse-json($json), map { 'method': 'json' })", json, equalsJson(json)),
		floor: () => JSON.stringify(JSON.parse(json)),
	});

	const data: { performances: { prices: { amount: number }[] }[] } = JSON.parse(objects);
	const total = data.performances
		.flatMap(({ prices }) => prices)
		.reduce((sum, { amount }) => sum + amount, 0);
	const sumQuery = 'sum(parse-json($json)?performances?* ! ?prices?* ! ?amount)';
	const sum = job('parse-json, then sum', sumQuery, objects, (result) =>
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
		roundTrip('parse-json, json method: objects', objects),
		roundTrip('parse-json, json method: numbers', numbers),
		{ ...sum, peers: { 'built-in': builtIn, ...sum.peers } },
		{
			name: 'xml-to-json',
			floor: () => walk(document),
			check: equalsJson(objects),
			ours: (engine) => engine.evaluateXPathToString('xml-to-json(.)', document),
			peers: { SaxonJS: () => saxon.XPath.evaluate('xml-to-json(.)', saxonDocument) },
		},
		job('json-to-xml', 'count(json-to-xml($json)/*/*)', objects, (result) => {
			assert.equal(Number(result), Object.keys(data).length);
			const whole = fontoxpath.evaluateXPathToString('json-to-xml($json)', null, null, {
				json: objects,
			});
			assert.equal(whole.length, textLength);
		}),
	];
}

/** `otherBuild` is the main entry of another build of this package, to compare with. */
export async function compareWithPeers(
	inputs: Inputs,
	rounds: number,
	otherBuild?: string,
): Promise<void> {
	const engines = [fontoxpath, ...(otherBuild ? [await loadOtherBuild(otherBuild)] : [])];
	const headings = ['ours', 'over floor', 'speed-up', ...(otherBuild ? ['over other'] : [])];
	printRow('Job', ...headings.map((text) => text.padStart(10)), 'fastest peer');
	for (const createJobs of [markupJobs, jsonJobs]) {
		for (const { name, ours, peers, floor, check } of await createJobs(inputs)) {
			const runs = [floor, ...engines.map((engine) => () => ours(engine)), ...Object.values(peers)];
			const [floorTime, ...times] = timeInterleaved(runs, rounds, (result, index) => {
				if (index > 0) check(result);
			});
			const [ourTime, ...others] = times.splice(0, engines.length);
			const fastest = Math.min(...times);
			printRow(
				name,
				figure(ourTime, ' ms'),
				figure(ourTime / floorTime, 'x'),
				figure(fastest / ourTime, 'x'),
				...others.map((time) => ratio(ourTime / time)),
				Object.keys(peers)[times.indexOf(fastest)],
			);
		}
	}
}
