// Runs the examples of the manual. A js or xquery block is followed by a text block with its
// output; a console block has a command and its output. Blocks marked sh are this project's scripts,
// and the browser tests run the html one.

import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serializeQuery } from 'fontoxpath-serialize';
import { fileResolver } from 'fontoxpath-serialize/node';
import { afterAll, describe, expect, test } from 'vitest';
import { PARAMETERS } from '../../dist/src/parameters/table.js';
import { COMMAND, ROOT, runNode } from '../support/helpers.js';

// Some examples write files. Within the package, its name still resolves.
const cwd = mkdtempSync(join(ROOT, 'dist/examples-'));
cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
afterAll(() => rmSync(cwd, { recursive: true }));

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const { scripts } = JSON.parse(read('package.json'));

const CHECKS = {
	xquery(code, expected) {
		let output;
		try {
			output = serializeQuery(code, { resolveResource: fileResolver(cwd) });
		} catch (error) {
			output = error.message;
		}
		expect(output.trimEnd()).toBe(expected);
	},
	js(code, expected) {
		const { stdout, stderr } = runNode(['--input-type=module', '-e', code], { cwd });
		expect({ stdout: stdout.trimEnd(), stderr }).toEqual({ stdout: expected, stderr: '' });
	},
	console(code) {
		const [command, ...expected] = code.slice('$ '.length).split('\n');
		const line = command.replaceAll('fontoxpath-serialize', `"${process.execPath}" "${COMMAND}"`);
		expect(execSync(line, { cwd, encoding: 'utf8' }).trimEnd()).toBe(expected.join('\n'));
	},
	sh(code) {
		const names = Array.from(code.matchAll(/npm (?:run )?(?!ci)(\w+)/g), (match) => match[1]);
		expect(names).not.toEqual([]);
		expect(Object.keys(scripts)).toEqual(expect.arrayContaining(names));
	},
};

describe.each(pages)('%s', (page) => {
	const blocks = Array.from(read(page).matchAll(/^```(\w*)\n([\s\S]*?)\n```$/gm));
	for (const [index, [, language, code]] of blocks.entries()) {
		if (['', 'text', 'html'].includes(language)) continue;
		test(`${language} block ${index}`, () => CHECKS[language](code, blocks[index + 1]?.[2]));
	}

	test('has tables with even rows', () => {
		const cellsIn = (row) => row.replace(/\\\|/g, '').split('|').length;
		const tables = read(page).match(/(?:^\|.*\n)+/gm) ?? [];
		const uneven = tables.flatMap((table) => {
			const rows = table.trimEnd().split('\n');
			return rows.filter((row) => cellsIn(row) !== cellsIn(rows[0]));
		});
		expect(uneven).toEqual([]);
	});

	test('has no broken links', () => {
		const broken = Array.from(read(page).matchAll(/\]\((?!https:)([^#)]*)#?([^)]*)\)/g)).filter(
			([, file, anchor]) => {
				const target = file === '' ? page : join(dirname(page), file);
				if (!existsSync(join(ROOT, target))) return true;
				const anchors = read(target)
					.match(/^#+ .*/gm)
					.map((line) =>
						line
							.toLowerCase()
							.replace(/[^\w -]/g, '')
							.trim()
							.replaceAll(' ', '-'),
					);
				return anchor !== '' && !anchors.includes(anchor);
			},
		);
		expect(broken.map(([link]) => link)).toEqual([]);
	});
});

test('every parameter is in the manual', () => {
	const page = read('docs/parameters.md');
	expect(Object.keys(PARAMETERS).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test('the example of npm start keeps every digit', () => {
	const { status, stdout } = runNode(['examples/report.js']);
	expect(status).toBe(0);
	expect(stdout).toContain('<td>12,345,678,901,234,567.89</td>');
	expect(stdout).toContain('90071992547409931235,Café Zürich');
});
