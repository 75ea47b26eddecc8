import { runCommandLine } from './command-line.js';

runCommandLine(process.argv.slice(2)).then((status) => {
	process.exitCode = status;
});
