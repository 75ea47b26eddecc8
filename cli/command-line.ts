import { createRequire } from 'node:module';
import { writeFile } from '../entries/node.js';
import { parseCommand, STANDARD_INPUT, UsageError } from './arguments.js';
import { HELP } from './help.js';
import { writeError } from './messages.js';
import { run, STANDARD_OUTPUT } from './run.js';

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
		await writeFile(STANDARD_OUTPUT, [Buffer.from(command.action === 'help' ? HELP : version())]);
		return 0;
	} catch (error) {
		const isUsage = error instanceof UsageError;
		const { message } = error as Error;
		writeError(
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
