import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { registerFunctions } from '../entries/index.js';
import { measureBundles } from './bundle-size.js';
import { measureCommands } from './commands/index.js';
import { COMMAND_JOBS, LARGE_JOBS } from './commands/jobs.js';
import { measureManyResults } from './commands/many-results.js';
import { measureNative } from './commands/native.js';
import { measureRecordEdits } from './commands/record-edits.js';
import { measureStartUp } from './commands/start-up.js';
import { measureStreams } from './commands/streams.js';
import { measureDraft } from './draft.js';
import { measureGrowth } from './growth.js';
import { measureHosts } from './hosts.js';
import { loadInputs } from './inputs.js';
import { compareWithPeers } from './jobs.js';
import { measureOverheads } from './overheads.js';
import { measureQueries } from './queries.js';
import { measureLookups, measureShapes } from './shapes.js';
import { measureTwins } from './twins.js';

const ROUNDS = 21;

const { values, positionals } = parseArgs({
	allowPositionals: true,
	options: { only: { type: 'string' }, against: { type: 'string' } },
});
// npm runs scripts in the project's root, and says where the user was.
const [folder, otherBuild] = [positionals[0], values.against].map(
	(path) => path && resolve(process.env.INIT_CWD ?? '.', path),
);

const PARTS: Readonly<Record<string, () => unknown>> = {
	peers: () => compareWithPeers(loadInputs(folder), ROUNDS, otherBuild),
	commands: () => measureCommands('Whole commands', COMMAND_JOBS, folder, otherBuild),
	large: () => measureCommands('On 20 to 30 MB', LARGE_JOBS, folder, otherBuild),
	native: () => measureNative(folder),
	streams: measureStreams,
	edits: measureRecordEdits,
	files: () => measureManyResults(folder),
	start: () => measureStartUp(otherBuild),
	lookups: measureLookups,
	hosts: () => measureHosts(ROUNDS),
	shapes: measureShapes,
	queries: measureQueries,
	draft: measureDraft,
	twins: () => measureTwins(loadInputs(folder).objects),
	overheads: () => measureOverheads(ROUNDS),
	growth: measureGrowth,
	bundles: measureBundles,
};

if (values.only !== undefined && !Object.hasOwn(PARTS, values.only)) {
	console.error(
		`Usage: npm run bench -- [DATA_FOLDER] [--only ${Object.keys(PARTS).join('|')}] [--against ENTRY]`,
	);
	process.exit(2);
}

registerFunctions();
console.log(
	`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, ${folder ? 'given' : 'generated'} input`,
);
for (const [name, measure] of Object.entries(PARTS)) {
	if ((values.only ?? name) !== name) continue;
	console.log();
	await measure();
}
