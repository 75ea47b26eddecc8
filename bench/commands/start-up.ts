// What a process costs before it does any work, beside Node alone or beside another build.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inScratchFolder } from './files.js';
import { type CommandLine, commandOf, costsOf } from './processes.js';
import { printComparison, printHeading } from './table.js';

const ROUNDS = 21;
const ENTRY = fileURLToPath(new URL('../../entries/index.node.js', import.meta.url));

/** Loads the build by the package's name, as a user does. */
function program(entry: string, type: 'module' | 'commonjs', call: string): CommandLine {
	const main =
		type === 'module' ? "await import('fontoxpath-serialize')" : "require('fontoxpath-serialize')";
	const line = [process.execPath, `--input-type=${type}`, '-e', `console.log((${main}).${call})`];
	return ['sh', '-c', 'cd "$0" && exec "$@"', join(entry, '../../..'), ...line];
}

/** Each prints 1. */
const STARTS: Readonly<Record<string, (entry: string) => CommandLine>> = {
	'-e 1': (entry) => [process.execPath, commandOf(entry), '-e', '1'],
	'-e with a function': (entry) => [
		process.execPath,
		commandOf(entry),
		'-e',
		'for-each(1, function($a) { $a })',
	],
	'import, registerFunctions': (entry) => program(entry, 'module', 'registerFunctions() ?? 1'),
	'require, registerFunctions': (entry) => program(entry, 'commonjs', 'registerFunctions() ?? 1'),
	'import, serializeQuery': (entry) => program(entry, 'module', 'serializeQuery("1")'),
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
