// A random small edit of a random page gives Chromium the tree that the same edit of its DOM does.

import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { inPlace } from '../support/command.js';
import { changedLines } from '../support/helpers.js';

const one = fc.constantFrom;
const LINES = one(
	'<p>open &amp; &nbsp &copy;',
	"<P CLASS=a id='b' hidden>closed</P >",
	'<div><span>in</span> line<br/></div>',
	'<div/>',
	'</div>',
	'<ul><li>one<li>two</ul>',
	'<table><tr><td>a<td>b</table>',
	'<table>stray<td>c</td></table>',
	'<b><i>mis</b>nested</i>',
	'<pre>\n\n kept</pre>',
	'<textarea>\n<b></textarea>',
	'<script>if (a < b) {}</script>',
	'<style>p > a {}</style>',
	'<svg viewBox="0 0 1 1"><circle r=1 /><text>t</text></svg>',
	'<select><option>a<option selected>b</select>',
	'<a href="?a=1&b=2">link</a>',
	'<img src=a.png alt>',
	'<!-- note -->',
	'',
	'</span>',
);
const PAGES = fc
	.tuple(
		one(
			'',
			'<!doctype html>\n<title>t</title>\n',
			'<!DOCTYPE html>\n<html>\n<head>\n<title>t</title>\n</head>\n<body>\n',
		),
		fc.array(LINES, { minLength: 1, maxLength: 5 }),
		one('', '\n</body>\n</html>\n'),
	)
	.map(([head, lines, end]) => `${head}<h1>first</h1>\n${lines.join('\n')}${end}`);

const EDITS = {
	text: 'replace value of node $e with $value',
	attribute: '(delete node $e/@class, insert node attribute class { $value } into $e)',
	append: 'insert node <span>{ $value }</span> into $e',
	after: 'insert node <script>{ $value }</script> after $e',
	remove: 'delete node $e',
};

/** Runs in the browser. Whitespace between tags may be layout. */
function treesOf({ before, after, kind, at, value }) {
	const [meant, found] = [before, after].map((html) =>
		new DOMParser().parseFromString(html, 'text/html'),
	);
	const all = meant.body.querySelectorAll('*');
	const element = all[at % all.length];
	const made = (name) => Object.assign(meant.createElement(name), { textContent: value });
	if (kind === 'text') element.textContent = value;
	else if (kind === 'attribute') element.setAttribute('class', value);
	else if (kind === 'append') element.append(made('span'));
	else if (kind === 'after') element.after(made('script'));
	else element.remove();
	const describe = (node, isExact) => {
		if (node.nodeType !== 1) return isExact ? node.data : node.data.replace(/[ \n]+/g, ' ').trim();
		const attributes = Array.from(
			node.attributes,
			({ name, value: text }) => `${name}=${text}`,
		).sort();
		const keepsSpace = isExact || /^(?:pre|textarea|script|style)$/.test(node.localName);
		return [
			node.localName,
			attributes,
			Array.from(node.childNodes, (child) => describe(child, keepsSpace)).filter(
				(part) => part !== '',
			),
		];
	};
	return [meant, found].map(
		({ documentElement }) => documentElement.normalize() ?? describe(documentElement, false),
	);
}

test('an edit means what it should and changes few lines, or else is refused', async () => {
	const browser = await launchChromium();
	onTestFinished(() => browser.close());
	const page = await browser.newPage();
	const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
	let refusals = 0;
	const property = fc.asyncProperty(
		PAGES,
		one(...Object.keys(EDITS)),
		fc.nat(),
		one('x', 'a < b && "c"', '\nline'),
		async (before, kind, at, value) => {
			const query = `let $all := /html/body//*, $e := $all[${at} mod count($all) + 1] return ${EDITS[kind]}`;
			const { status, stderr, files } = await inPlace(
				{ 'a.html': before },
				'-e',
				query,
				'--var',
				`value=${value}`,
			);
			const after = files['a.html'];
			if (status !== 0) {
				refusals++;
				expect([stderr, after]).toEqual([expect.stringContaining('a browser would read'), before]);
				return;
			}
			const [meant, found] = await page.evaluate(treesOf, { before, after, kind, at, value });
			expect(found).toEqual(meant);
			if (kind === 'attribute' || kind === 'append')
				expect(changedLines(before, after)).toBeLessThanOrEqual(1);
		},
	);
	await fc.assert(property, { seed: 23, numRuns });

	expect(refusals).toBeLessThan(numRuns / 4);
}, 600_000);
