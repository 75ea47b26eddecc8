#!/usr/bin/env node
import { runCommandLine } from './command-line.js';

// With nobody to read them, messages are lost, but the work goes on.
process.stderr.on('error', () => {});
process.exitCode = await runCommandLine(process.argv.slice(2));
