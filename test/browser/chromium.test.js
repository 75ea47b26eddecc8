// The bundled package, on a browser's own DOM. Set CHROMIUM if `chromium` is not on the PATH.

import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ENGINE_CHECKS } from '../support/engine-checks.js';
import { ROOT } from '../support/helpers.js';

const ENTRY = `import fontoxpath from 'fontoxpath';
import * as library from 'fontoxpath-serialize';
library.registerFunctions();
window.library = library;
window.query = (text, node) => fontoxpath.evaluateXPathToString(text, node, null, {}, { language: 'XQuery3.1' });`;

let browser;

async function openPage(extraImport = '', html = '') {
	const { outputFiles } = await build({
		stdin: { contents: extraImport + ENTRY, resolveDir: ROOT },
		bundle: true,
		minify: true,
		write: false,
	});
	const page = await browser.newPage();
	await page.setContent(html);
	await page.evaluate(outputFiles[0].text);
	return page;
}

beforeAll(async () => {
	const executablePath =
		process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
	browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
});
afterAll(() => browser?.close());

test('the functions run', async () => {
	const page = await openPage();
	const results = await page.evaluate(
		(queries) => queries.map((text) => query(text)),
		Object.keys(ENGINE_CHECKS),
	);
	expect(results).toEqual(Object.values(ENGINE_CHECKS));
	expect(await page.evaluate(() => library.serializeQuery('document { <a/> }'))).toBe('<a/>');
});

test("they work on the browser's XML DOM", async () => {
	const page = await openPage();
	const results = await page.evaluate(() => {
		const parse = (xml) => new DOMParser().parseFromString(xml, 'application/xml');
		return [
			query(
				"serialize(/a/b, map { 'indent': true() })",
				parse('<a xmlns:u="urn:u"><b><u:c><![CDATA[<]]></u:c></b></a>'),
			),
			query(
				'xml-to-json(.)',
				parse('<array xmlns="http://www.w3.org/2005/xpath-functions"><null/></array>'),
			),
		];
	});
	expect(results).toEqual(['<b xmlns:u="urn:u">\n  <u:c>&lt;</u:c>\n</b>', '[null]']);
});

test("they work on the browser's HTML DOM, and indenting moves nothing on the page", async () => {
	const content =
		'<ul><li><b>a</b><i>b</i></li><li><input checked="checked"></li></ul><pre>\n\nc</pre><p>d<svg><g></g></svg>e</p>';
	const page = await openPage('', `<!DOCTYPE html><title>t</title><body>${content}`);
	const html = await page.evaluate(() =>
		query("serialize(., map { 'method': 'html', 'indent': true() })", document),
	);
	expect(html).toContain('\n      <li><b>a</b><i>b</i></li>\n      <li><input checked></li>\n');

	const layout = () => [
		// biome-ignore lint/performance/useDomNodeTextContent: the text as rendered is the point
		document.body.innerText,
		...Array.from(document.querySelectorAll('body *'), (element) =>
			element.getBoundingClientRect().toJSON(),
		),
	];
	const before = await page.evaluate(layout);
	await page.setContent(html);
	expect(await page.evaluate(layout)).toEqual(before);
});

test('multi-byte encodings are in a bundle only if it imports them', async () => {
	const encode = () => [...library.serializeToBytes('日', { encoding: 'Shift_JIS' })];
	await expect((await openPage()).evaluate(encode)).rejects.toThrow(
		/SESU0007.*multi-byte-encodings/,
	);
	const page = await openPage("import 'fontoxpath-serialize/multi-byte-encodings';");
	expect(await page.evaluate(encode)).toEqual([0x93, 0xfa]);
});
