import { createRequire } from 'node:module';
import { messageOf } from '../src/errors.js';
import { HELP, parseCommand, STANDARD_INPUT, UsageError } from './arguments.js';
import { writeToStandardOutput } from './output/destination.js';
import { run } from './run.js';

function version(): string {
	const manifest: { version: string } = createRequire(import.meta.url)('../../package.json');
	return `${manifest.version}\n`;
}

/** Gives the exit status. */
export async function runCommandLine(args: string[]): Promise<number> {
	let readsStandardInput = false;
	try {
		const command = parseCommand(args);
		readsStandardInput = command.inputFiles.includes(STANDARD_INPUT);
		if (command.action === 'run') return (await run(command)) || !command.setsExitStatus ? 0 : 3;
		await writeToStandardOutput([command.action === 'help' ? HELP : version()]);
		return 0;
	} catch (error) {
		const isUsage = error instanceof UsageError;
		const message = messageOf(error);
		process.stderr.write(
			isUsage
				? `${message.replace(/\s+/g, ' ')}; see fontoxpath-serialize --help.\n`
				: `${message}\n`,
		);
		return isUsage ? 2 : 1;
	} finally {
		// What is left of a piped input would keep the process waiting.
		if (readsStandardInput) process.stdin.destroy();
	}
}
