// A host's small expressions, through /evaluate and through fontoxpath, on the same nodes.

import assert from 'node:assert/strict';
import { type Element, parseXmlDocument } from 'slimdom';
import standIn from '../entries/evaluate.node.js';
import { figure, mean, printRow, ratio, timeInterleaved } from './measure.js';
import { loadUntouchedEngine } from './peers.js';

const CALLS = 2000;
const SIBLINGS = 10_000;

type Engine = typeof standIn;
type Kind = 'String' | 'Boolean' | 'Number' | 'Nodes' | 'FirstNode';

function cases(): (readonly [expression: string, kind: Kind, contextItem: unknown])[] {
	const item = (id: number): string =>
		`<item id="i${id}" kind="k${id % 3}"><name>Item ${id}</name><price>${id}.5</price><qty>2</qty></item>`;
	const list = Array.from({ length: SIBLINGS }, (_, id) => item(id)).join('');
	const document = parseXmlDocument(`<order lang="en"><list>${list}</list></order>`);
	const middle = document.documentElement?.firstChild?.childNodes[SIBLINGS / 2] as Element;
	const name = middle.firstChild;
	return [
		['@id', 'String', middle],
		['@kind = "k2"', 'Boolean', middle],
		['self::item', 'Boolean', middle],
		['*', 'Nodes', middle],
		['count(*)', 'Number', middle],
		['ancestor::order/@lang', 'String', name],
		['following-sibling::*[1]', 'FirstNode', middle],
		['preceding-sibling::item[1]/name', 'String', middle],
		['../*[1]', 'FirstNode', middle],
		['string(.)', 'String', name?.firstChild],
		['*[. = "2"]', 'Nodes', middle],
		['../price * ../qty', 'Number', name],
		['h:size(.)', 'Number', middle],
	];
}

export function measureHosts(rounds: number): void {
	const engine = loadUntouchedEngine() as Engine;
	for (const one of [engine, standIn]) {
		one.registerCustomXPathFunction(
			{ namespaceURI: 'urn:h', localName: 'size' },
			['node()'],
			'xs:integer',
			(_, node) => node.childNodes.length,
		);
	}
	printRow(
		"One call on a host's node",
		...['/evaluate', 'fontoxpath', 'ratio'].map((text) => text.padStart(10)),
	);
	const ratios = cases().map(([expression, kind, contextItem]) => {
		const call = (one: Engine): unknown =>
			one[`evaluateXPathTo${kind}`](expression, contextItem, null, null, {
				namespaceResolver: (prefix) => (prefix === 'h' ? 'urn:h' : null),
			});
		assert.deepEqual(call(standIn), call(engine));
		const runs = [standIn, engine].map((one) => () => {
			let count = 0;
			for (let turn = 0; turn < CALLS; turn++) if (call(one)) count++;
			return count;
		});
		const [ours, theirs] = timeInterleaved(runs, rounds, (count) =>
			assert.equal(Number(count), CALLS),
		);
		printRow(
			expression,
			...[ours, theirs].map((time) => figure((1000 * time) / CALLS, ' µs')),
			ratio(ours / theirs),
		);
		return ours / theirs;
	});
	printRow('Mean', ' '.repeat(22), ratio(mean(ratios)));
}
