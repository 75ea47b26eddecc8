// The bundled package, on a browser's own DOM.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';
import { serializeToBytes } from 'fontoxpath-serialize';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { EXPECTED } from '../support/dom-checks.js';
import { ENGINE_CHECKS } from '../support/engine-checks.js';
import { ROOT } from '../support/helpers.js';

const ENTRY = `import fontoxpath from 'fontoxpath';
import * as library from 'fontoxpath-serialize';
library.registerFunctions();
window.library = library;
window.fontoxpath = fontoxpath;
window.query = (text, node) => fontoxpath.evaluateXPathToString(text, node, null, {}, { language: 'XQuery3.1' });`;

let browser;

async function openPage(extraImport = '', html = '', url = 'about:blank') {
	const { outputFiles } = await build({
		stdin: { contents: extraImport + ENTRY, resolveDir: ROOT },
		bundle: true,
		minify: true,
		write: false,
	});
	const page = await browser.newPage();
	await page.goto(url);
	await page.setContent(html);
	await page.evaluate(outputFiles[0].text);
	return page;
}

/** On loopback, until the test ends. */
async function serve(files, requests = []) {
	const server = createServer(({ url }, response) => {
		if (url !== '/favicon.ico') requests.push(url);
		const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
		response.writeHead(url in files ? 200 : 404, { 'content-type': type }).end(files[url]);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => server.close());
	return `http://127.0.0.1:${server.address().port}/`;
}

beforeAll(async () => {
	browser = await launchChromium();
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

test('so are the standard entities', async () => {
	const read = () => query(`string(parse-xml('<!DOCTYPE a SYSTEM "a.dtd"><a>&amp;eacute;</a>'))`);
	await expect((await openPage()).evaluate(read)).rejects.toThrow(/FODC0006.*serialize\/entities/);
	expect(await (await openPage("import 'fontoxpath-serialize/entities';")).evaluate(read)).toBe(
		'é',
	);
});

test('the page takes the nodes that our functions make', async () => {
	const page = await openPage('', '<!DOCTYPE html><body>');
	const names = await page.evaluate(() => {
		const xml = '<p xmlns="http://www.w3.org/1999/xhtml">a</p>';
		document.body.append(
			...fontoxpath.evaluateXPathToNodes('parse-xml($xml)/*, json-to-xml("1")/*', document, null, {
				xml,
			}),
		);
		return Array.from(document.body.childNodes, (node) => node.constructor.name);
	});
	expect(names).toEqual(['HTMLParagraphElement', 'Element']);
});

test('serializeAsync awaits fetch, once for each resource', async () => {
	const files = {
		'/': '',
		'/index.json': '["a.json", "b.json", "a.json", "none.json"]',
		'/a.json': '1',
		'/b.json': '2',
		'/read.xqm': `module namespace r = "urn:r";
			declare function r:read($uri) { try { json-doc($uri) } catch * { $err:code } };`,
	};
	const requests = [];
	const page = await openPage('', '', await serve(files, requests));
	const result = await page.evaluate(() =>
		library
			.compileQuery(
				'import module namespace r = "urn:r" at "read.xqm"; json-doc("index.json")?* ! r:read(.)',
			)
			.serializeAsync({
				baseUri: location.href,
				async resolveResource(uri) {
					const response = await fetch(uri);
					return response.ok ? { content: await response.text() } : undefined;
				},
			}),
	);
	expect(result).toBe('1 2 1 err:FOUT1170');
	expect(requests).toEqual(['/', '/read.xqm', '/index.json', '/a.json', '/b.json', '/none.json']);
});

test('/documents streams a response, and edits a document', async () => {
	const feed = `<feed>${'<item id="é"><a/></item>'.repeat(20_000)}</feed>`;
	const entry =
		"import * as documents from 'fontoxpath-serialize/documents'; window.documents = documents;";
	const page = await openPage(entry, '', await serve({ '/': '', '/feed.xml': feed }));
	const results = await page.evaluate(async () => {
		let ids = '';
		for await (const item of documents.records((await fetch('feed.xml')).body, { each: 'item' }))
			ids += item.getAttribute('id');
		return [
			ids,
			documents.edit('replace value of node //@v with 2', "<a  v='1'><![CDATA[<]]></a>"),
		];
	});
	expect(results).toEqual(['é'.repeat(20_000), "<a  v='2'><![CDATA[<]]></a>"]);
});

test("the manual's recipe reads a file", async () => {
	const read = (path) => readFileSync(join(ROOT, path), 'utf8');
	const url = await serve({
		'/': /```html\n([\s\S]*?)```/.exec(read('docs/recipes.md'))[1],
		'/fontoxpath-serialize.js': read('dist/browser/fontoxpath-serialize.js'),
		'/payments.jsonl': read('examples/payments.jsonl'),
	});
	const page = await browser.newPage();
	await page.goto(url);
	await expect
		.poll(() => page.locator('output').textContent(), { timeout: 30_000 })
		.toBe('Café Zürich');
});

test("/evaluate reads the browser's DOM as it is at each call", async () => {
	const url = await serve({
		'/': '<!doctype html>',
		'/library.js': readFileSync(join(ROOT, 'dist/browser/fontoxpath-serialize.js')),
		'/checks.js': readFileSync(join(ROOT, 'test/support/dom-checks.js')),
	});
	const page = await browser.newPage();
	await page.goto(url);
	const script = `Promise.all([import('./library.js'), import('./checks.js')]).then(([library, { observe, XML }]) =>
		observe(library, new DOMParser().parseFromString(XML, 'application/xml')))`;
	expect(await page.evaluate(script)).toEqual(EXPECTED);
});

test("a bundle without the tables has the same single-byte encodings, by the browser's", async () => {
	const encodings = [
		'ISO-8859-1',
		'ISO-8859-7',
		'ISO-8859-9',
		'ISO-8859-15',
		'windows-1251',
		'windows-1252',
		'KOI8-R',
	];
	const text = Array.from({ length: 0x2200 }, (_, code) => String.fromCharCode(code + 0x20)).join(
		'',
	);
	const page = await openPage();
	for (const encoding of encodings) {
		const bytes = await page.evaluate(
			(given) => [...library.serializeToBytes(...given)],
			[text, { encoding }],
		);
		expect(bytes).toEqual([...serializeToBytes(text, { encoding })]);
	}
});
