import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { readCatalog } from '../../dist/conformance/catalog.js';
import { registerHostFunctions } from '../../dist/conformance/host-functions.js';
import { runCase } from '../../dist/conformance/run-case.js';
import { folderWith, ROOT, runNode } from '../support/helpers.js';

registerHostFunctions();

for (const version of ['3.1', '4.0']) {
	const { spec, sets } = readCatalog(join(ROOT, 'conformance/fixtures', version));
	for (const set of sets) {
		describe(`${version} ${set.name}`, () => {
			for (const testCase of set.readCases()) {
				test(testCase.name, () =>
					expect(runCase(testCase, spec)).toEqual({ status: 'pass', detail: '' }),
				);
			}
		});
	}
}

describe('the runner', () => {
	function suite(cases, version = '3.1') {
		const xml = cases.map(
			([name, query, result, more = '']) =>
				`<test-case name="${name}">${more}<test><![CDATA[${query}]]></test><result>${result}</result></test-case>`,
		);
		return folderWith({
			'catalog.xml': `<catalog version="${version}"><test-set name="set" file="set.xml"/></catalog>`,
			'set.xml': `<test-set>${xml.join('')}</test-set>`,
		});
	}

	function statusOf(query, result, more, version) {
		const { spec, sets } = readCatalog(suite([['case', query, result, more]], version));
		return runCase(sets[0].readCases()[0], spec).status;
	}

	test.each([
		['<assert>$result gt 1</assert>', '2', '1'],
		['<assert-eq>1</assert-eq>', '1', '2'],
		['<assert-deep-eq>[1]</assert-deep-eq>', '[1]', '[2]'],
		['<assert-permutation>1, 1, 2</assert-permutation>', '2, 1, 1', '2, 2, 1'],
		['<assert-type>xs:string</assert-type>', '"1"', '1'],
		['<assert-true/>', 'true()', '1'],
		['<assert-false/>', 'false()', '()'],
		['<assert-empty/>', '()', '""'],
		['<assert-count>2</assert-count>', '1, 2', '[1, 2]'],
		['<assert-string-value normalize-space="true">a  b</assert-string-value>', '"a", "b"', '"ab"'],
		['<assert-xml>&lt;a b="1" c="2"/></assert-xml>', '<a c="2" b="1"/>', '<a b="1"/>'],
		['<serialization-matches flags="qi">A.</serialization-matches>', '"a."', '"ab"'],
		['<assert-serialization>1 2</assert-serialization>', '1, 2', '12'],
		['<assert-serialization-error code="SENR0001"/>', 'map {}', 'comment { "--" }'],
		['<error code="FOJS0001"/>', 'parse-json("")', 'parse-xml("")'],
		['<any-of><assert-empty/><error code="*"/></any-of>', 'error()', '1'],
		['<all-of><assert-count>1</assert-count><assert-true/></all-of>', 'true()', 'false()'],
		['<not><assert-empty/></not>', '1', 'error()'],
	])('decides %s', (assertion, passing, failing) => {
		expect([statusOf(passing, assertion), statusOf(failing, assertion)]).toEqual(['pass', 'fail']);
	});

	test("sets apart unmet dependencies, and reads a query by the suite's version", () => {
		expect(statusOf('1', '<assert-empty/>', '<dependency type="spec" value="XQ40+"/>')).toBe(
			'not applicable',
		);
		expect(statusOf('{ 1: () }?1', '<assert-empty/>', '', '4.0')).toBe('pass');
		expect(statusOf('{ 1: () }?1', '<assert-empty/>', '', '3.1')).toBe('fail');
	});

	test('fails on an unlisted failure and on a listed pass, and can filter', () => {
		const folder = suite([
			['fine', '()', '<assert-empty/>'],
			['unlisted', '1', '<assert-empty/>'],
			['serialize-xml-012', '()', '<assert-empty/>'],
		]);
		const run = (pattern) => runNode(['dist/conformance/main.js', folder, '--case', pattern]);
		expect(run('fine')).toMatchObject({
			status: 0,
			stdout: expect.stringMatching(/set +1 +0 +0 +100/),
		});
		expect(run('unlisted')).toMatchObject({
			status: 1,
			stdout: expect.stringContaining('FAILS unlisted'),
		});
		expect(run('012')).toMatchObject({ status: 1, stdout: expect.stringContaining('LISTED') });
		expect(run('nothing').status).toBe(2);
	});

	test('stops a case that runs away, and writes the results format', () => {
		const folder = suite([
			['endless', 'count((1 to 100000) ! (1 to 100000))', '<assert-empty/>'],
			['fine', '()', '<assert-empty/>'],
		]);
		const file = join(folder, 'results.xml');
		const { stdout } = runNode([
			'dist/conformance/main.js',
			folder,
			'--timeout',
			'1',
			'--results',
			file,
		]);
		expect(stdout).toMatch(/FAILS endless.*timed out/);
		const cases = parseXmlDocument(readFileSync(file, 'utf8')).getElementsByTagName('test-case');
		expect(cases.map((one) => one.getAttribute('result'))).toEqual(['fail', 'pass']);
	});

	test('holds a suite to a record that can only go up', () => {
		const record = join(folderWith(), 'record.json');
		const run = (query, ...more) =>
			runNode([
				'dist/conformance/main.js',
				suite([['case', query, '<assert-empty/>']]),
				'--record',
				record,
				...more,
			]).status;
		expect([run('1', '--raise'), run('()', '--raise'), run('1', '--raise'), run('1')]).toEqual([
			0, 0, 1, 1,
		]);
	});
});
