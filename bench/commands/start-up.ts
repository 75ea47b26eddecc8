// What a process costs before it does any work, beside Node alone or beside another build.

import assert from 'node:assert/strict';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inScratchFolder } from './files.js';
import { type CommandLine, commandOf, costsOf } from './processes.js';
import { printComparison, printHeading } from './table.js';

const ROUNDS = 21;
const ENTRY = fileURLToPath(new URL('../../entries/index.node.js', import.meta.url));

const program = (entry: string, call: string): CommandLine => [
	process.execPath,
	'--input-type=module',
	'-e',
	`import * as main from ${JSON.stringify(pathToFileURL(entry))}; console.log(${call});`,
];

/** Each prints 1. */
const STARTS: Readonly<Record<string, (entry: string) => CommandLine>> = {
	'-e 1': (entry) => [process.execPath, commandOf(entry), '-e', '1'],
	'-e with a function': (entry) => [
		process.execPath,
		commandOf(entry),
		'-e',
		'for-each(1, function($a) { $a })',
	],
	'import, registerFunctions': (entry) => program(entry, 'main.registerFunctions() ?? 1'),
	'import, serializeQuery': (entry) => program(entry, 'main.serializeQuery("1")'),
};

export function measureStartUp(otherBuild: string | undefined): void {
	printHeading(`Start-up; ${otherBuild ? 'the other build' : 'node -e 0'}`);
	inScratchFolder((cwd) => {
		for (const [name, start] of Object.entries(STARTS)) {
			const peer: CommandLine = otherBuild ? start(otherBuild) : [process.execPath, '-e', '0'];
			const check = (output: string, index: number): void =>
				assert.equal(output.trim(), index === 0 || otherBuild ? '1' : '');
			const [ours, theirs] = costsOf([start(ENTRY), peer], cwd, check, ROUNDS);
			printComparison(name, ours, theirs);
		}
	});
}
