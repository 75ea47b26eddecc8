#!/usr/bin/env node
import '../entries/tables.js';
import { createRequire } from 'node:module';
import { messageOf } from '../src/errors.js';
import { HELP, parseCommand, UsageError } from './arguments.js';
import { writeToStandardOutput } from './output.js';
import { run } from './run.js';

function version(): string {
	const manifest: { version: string } = createRequire(import.meta.url)('../../package.json');
	return `${manifest.version}\n`;
}

try {
	const command = parseCommand(process.argv.slice(2));
	if (command.action === 'run') await run(command);
	else await writeToStandardOutput([command.action === 'help' ? HELP : version()]);
} catch (error) {
	const isUsage = error instanceof UsageError;
	const line = messageOf(error).replace(/\s*[\r\n]\s*/g, ' ');
	process.stderr.write(`${line}${isUsage ? '; see fontoxpath-serialize --help.' : ''}\n`);
	process.exitCode = isUsage ? 2 : 1;
}
