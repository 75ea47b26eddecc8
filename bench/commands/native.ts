// Whole commands on 20 to 40 MB, beside the tool written in C or Go for each job.

import { strict as assert } from 'node:assert';
import { printRow } from '../measure.js';
import { type InputName, inScratchFolder, provide } from './files.js';
import { COMMAND_JOBS } from './jobs.js';
import { COMMAND, type CommandLine, costsOf, isInstalled } from './processes.js';
import { printComparison, printHeading, printMeans } from './table.js';

interface NativeJob {
	readonly input: InputName;
	readonly args: readonly string[];
	/** Without the input. */
	readonly peer: CommandLine;
}

const xpath = (input: InputName, path: string): NativeJob => ({
	input,
	args: ['-e', path],
	peer: ['xmllint', '--xpath', path],
});
const change = (query: string, ...edit: string[]): NativeJob => ({
	input: 'many-rows.xml',
	args: ['-e', query],
	peer: ['xmlstarlet', 'ed', '-P', '-O', ...edit],
});
const json = (input: InputName, query: string, filter: string): NativeJob => ({
	input,
	args: ['-e', query],
	peer: ['jq', '-c', filter],
});
const table = (query: string, ...verbs: string[]): NativeJob => ({
	input: 'table.csv',
	args: ['--input', 'csv', '-p', 'method=csv', '-p', 'csv-header=yes', '-e', query],
	peer: ['mlr', '--csv', ...verbs],
});

const JOBS: Readonly<Record<string, NativeJob>> = {
	'XML: a text search': xpath('xmark-8.xml', 'count(//item[contains(description, "gold")])'),
	'XML: a predicate on a child': xpath('many-rows.xml', 'count(//row[v > 5000])'),
	'XML: a record by its id': xpath('many-rows.xml', 'string(//row[@id = "r400000"]/v)'),
	'XML: values as lines': {
		input: 'many-rows.xml',
		args: ['--lines', '-e', '//row[@g = "g7"]/v'],
		peer: ['xmlstarlet', 'sel', '-t', '-v', '//row[@g = "g7"]/v', '-n'],
	},
	'XML: a new value in each': change(
		'for $v in //v return replace value of node $v with $v + 1',
		'-u',
		'//v',
		'-x',
		'. + 1',
	),
	'XML: a new name for each': change(
		'for $v in //v return rename node $v as "w"',
		'-r',
		'//v',
		'-v',
		'w',
	),
	'XML: one attribute less': change('delete node //@g', '-d', '//@g'),
	'JSON: a sum': json('log.json', 'sum(?*?user?age)', 'map(.user.age) | add'),
	'JSON: groups': json(
		'log.json',
		'array { for $r in ?* group by $level := $r?level order by $level return [$level, count($r)] }',
		'group_by(.level) | map([.[0].level, length])',
	),
	...Object.fromEntries(
		['a filter', 'reshaping'].map((name) => {
			const { query, filter } = COMMAND_JOBS[`lines: ${name}`];
			return [`JSON Lines: ${name}`, json('log.jsonl', query, filter as string)];
		}),
	),
	'CSV: a filter': table('.[?amount > 9000]', 'filter', '$amount > 9000'),
	'CSV: reshaping': table(
		'map { "id": ?id, "who": upper-case(?name) }',
		'put',
		'$* = { "id": $id, "who": toupper($name) }',
	),
};

export function measureNative(folder: string | undefined): void {
	printHeading('Beside native tools');
	inScratchFolder((cwd) => {
		const shares = Object.entries(JOBS).flatMap(([name, { input, args, peer }]) => {
			if (!isInstalled(peer[0]) || !provide(input, cwd, folder)) {
				printRow(name, `skipped: it needs ${peer[0]} and ${input}`);
				return [];
			}
			let expected: string | undefined;
			const [ours, theirs] = costsOf(
				[
					[process.execPath, COMMAND, ...args, input],
					[...peer, input],
				],
				cwd,
				(output) => {
					expected ??= output.trimEnd();
					assert.ok(output.trimEnd() === expected, `The results of "${name}" differ`);
				},
			);
			return printComparison(`${name}; ${peer[0]}`, ours, theirs);
		});
		printMeans(shares);
	});
}
