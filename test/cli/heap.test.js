// An input of any size ends in its result or in XPDY0130. HEAP_MB=256 runs this at four times the size.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, folderWith, runNode, success } from '../support/helpers.js';

const HEAP = Number(process.env.HEAP_MB ?? 64);
/** As shares of the heap. */
const SIZES = process.env.HEAP_MB ? [0.03, 0.06, 0.12, 0.25, 0.5, 0.9] : [0.03, 0.12, 0.5];

const INPUTS = {
	'a.xml': ['<r>', '<p id="1"><v>2</v></p>\n', '</r>'],
	'a.html': ['<!doctype html>', '<p id=1><b>2</b>\n', ''],
	'a.json': ['[', '{"id":1,"v":[2]},\n', '1]'],
	'a.jsonl': ['', '{"id":1,"v":[2]}\n', ''],
	'a.csv': ['id,v\r\n', '1,two\r\n', ''],
};

function runOn(name, share, args) {
	const [start, part, end] = INPUTS[name];
	const count = Math.floor((share * HEAP * 1e6) / part.length);
	const cwd = folderWith({ [name]: start + part.repeat(count) + end });
	const result = runNode([`--max-old-space-size=${HEAP}`, COMMAND, ...args, name], { cwd });
	return { result, count, read: () => readFileSync(join(cwd, name), 'utf8') };
}

const edit = (query) => ['--in-place', '-e', query];

test('small elements of a ninth of the heap are counted and edited', () => {
	const counted = runOn('a.xml', 0.11, ['-e', 'count(//v)']);
	expect(counted.result).toEqual(success(String(counted.count)));
	const edited = runOn('a.xml', 0.11, edit('replace value of node (//v)[2] with 3'));
	expect(edited.result).toEqual(success(''));
	expect(edited.read().slice(0, 60)).toContain('<v>2</v></p>\n<p id="1"><v>3</v>');
});

test.each([
	['a.xml', 0.11, ['-e', 'count(/*/*[@id = 1])']],
	['a.xml', 0.11, ['-e', 'count(//p[@id + 1 = v])']],
	['a.html', 0.05, ['-e', 'count(//p)']],
	['a.json', 0.125, ['-e', 'sum(?*[. instance of map(*)]?id)']],
	['a.jsonl', 0.0625, ['--slurp', '-e', 'sum(?*?id)']],
])('%s of %f of the heap answers %j', (name, share, args) => {
	const { result, count } = runOn(name, share, args);
	expect(result).toEqual(success(String(count)));
});

test('every record of a 25th of the heap is changed, and a page of a 64th is edited', () => {
	const all = runOn('a.xml', 0.04, edit('for $v in //v return replace value of node $v with 3'));
	expect(all.result).toEqual(success(''));
	expect(all.read() === `<r>${'<p id="1"><v>3</v></p>\n'.repeat(all.count)}</r>`).toBe(true);
	const page = runOn('a.html', 1 / 64, edit('replace value of node (//b)[2] with 3'));
	expect(page.result).toEqual(success(''));
	expect(page.read().slice(0, 60)).toContain('<b>2</b>\n<p id=1><b>3</b>');
});

test('JSON that is read as it is needed gives the answers of JSON that is read at once', () => {
	const record = (id) =>
		`{"id":${id},"n":1.50,"big":12345678901234567890,"s":"\\u00e9\\"]","v":[[],null,{}]}`;
	const list = Array.from({ length: 25_000 }, (_, id) => record(id));
	const cwd = folderWith({
		'a.json': `// c\n{"a":{"list":[${list.join(', /* , */ ')},]},"z":null}`,
		'a.jsonl': list.join('\n'),
	});
	const query = `let $l := if (. instance of map(*)) then ?a?list else . return [array:size($l), $l(7),
		array:subarray($l, 24999), sum($l?*?id), reverse($l?*)[2], count($l?*?v?*), array:put($l, 1, 0)(1)]`;
	for (const input of [
		['--input', 'jsonc', 'a.json'],
		['--slurp', 'a.jsonl'],
	]) {
		const run = (heap) =>
			runNode([`--max-old-space-size=${heap}`, COMMAND, '-e', query, ...input], { cwd });
		const atOnce = run(1000);
		expect(atOnce.stdout).toContain('12345678901234567890');
		expect(run(70)).toEqual(atOnce);
	}
});

describe.each([
	['a.xml', ['-e', 'count(distinct-values(//p/generate-id()))']],
	['a.xml', edit('for $v in //v return replace value of node $v with 3')],
	['a.xml', ['--in-place', '-p', 'indent=yes']],
	['a.html', ['-e', 'count(//p)']],
	['a.html', edit('replace value of node (//b)[2] with 3')],
	['a.json', ['-e', 'array:size(.)']],
	['a.json', edit('array:put(., 2, 3)')],
	['a.json', ['--in-place', '-p', 'indent=yes']],
	['a.jsonl', ['--slurp', '-e', 'array:size(.)']],
	['a.csv', ['-e', 'count(parse-csv(.)?rows)']],
	['a.csv', edit('replace(., "two", "2")')],
	['a.csv', ['--input', 'csv', '--slurp', '-e', 'array:size(.)']],
])('%s %j', (name, args) => {
	test.each(SIZES)(
		'at %f of the heap',
		(share) => {
			const { status, stderr } = runOn(name, share, args).result;
			expect(`${status} ${stderr.slice(0, 200)}`).toMatch(
				/^(?:0 $|1 XPDY0130: .*max-old-space-size)/,
			);
		},
		600_000,
	);
});

test('the refusal names the way to stream', () => {
	expect(runOn('a.json', 0.5, ['-e', '1']).result.stderr).toMatch(/^XPDY0130.*--each NAME/);
	expect(runOn('a.jsonl', 0.5, ['--slurp', '-e', '1']).result.stderr).toMatch(
		/^XPDY0130.*without --slurp/,
	);
});
