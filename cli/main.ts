#!/usr/bin/env node
import '../entries/tables.js';
import { createRequire } from 'node:module';
import { type Command, HELP, parseCommand, UsageError } from './arguments.js';
import { describeFailure } from './hints.js';
import { writeToStandardOutput } from './output/destination.js';
import { clearProgress } from './progress.js';
import { run } from './run.js';

function version(): string {
	const manifest: { version: string } = createRequire(import.meta.url)('../../package.json');
	return `${manifest.version}\n`;
}

let command: Command | undefined;
try {
	command = parseCommand(process.argv.slice(2));
	if (command.action === 'run') await run(command).finally(clearProgress);
	else await writeToStandardOutput([command.action === 'help' ? HELP : version()]);
} catch (error) {
	const isUsage = error instanceof UsageError;
	process.stderr.write(
		`${describeFailure(error, command)}${isUsage ? '; see fontoxpath-serialize --help.' : ''}\n`,
	);
	process.exitCode = isUsage ? 2 : 1;
	// What is left of a piped input would keep the process waiting.
	if (command?.inputFiles.includes('-')) process.stdin.destroy();
}
