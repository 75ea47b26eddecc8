import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { ROOT } from '../support/helpers.js';

const scripts = [];
let server;
let browser;
let page;

const result = () => page.locator('output').textContent();

beforeAll(async () => {
	server = spawn(process.execPath, ['examples/playground/serve.js'], {
		cwd: ROOT,
		env: { PORT: '0' },
	});
	const [address] = await once(server.stdout, 'data');
	browser = await launchChromium();
	page = await browser.newPage();
	page.on('request', (request) => {
		if (request.resourceType() === 'script') scripts.push(new URL(request.url()).pathname);
	});
	await page.goto(String(address).trim());
});
afterAll(() => {
	server?.kill();
	return browser?.close();
});

test('the package is one module, with no import map', () => {
	expect(scripts.sort()).toEqual(['/examples.js', '/fontoxpath-serialize.js', '/playground.js']);
});

test.each([
	[0, 'Lima,30\nOslo,17'],
	[1, '"as a decimal": 12345678901234567.89'],
	[2, '[1000.00,2.50]'],
	[3, '<li>Pride &amp; Prejudice<br>28th January 1813</li>'],
])('example %i', async (index, expected) => {
	await page.getByLabel('Example').selectOption({ index });
	expect(await result()).toContain(expected);
});

test('shows an error, and then a result as text', async () => {
	await page.locator('[name=query]').fill('for $x in');
	await page.getByRole('button').click();
	expect(await result()).toMatch(/^XPST0003: At line 1, column 10/);

	await page.locator('[name=query]').fill('<img src="x"/>');
	await page.keyboard.press('Control+Enter');
	expect(await result()).toBe('<img src="x">');
	expect(await page.locator('img, .failed').count()).toBe(0);
});
