// Starts the command's bundle with the code that V8 compiled for it at build time. Another version of V8,
// or one with other flags, refuses that cache and compiles as usual.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

export function launch(entry: 'main' | 'worker', savesCache = false): void {
	const [filename, cache] = ['command.js', 'command.cache'].map((name) => join(__dirname, name));
	const script = new Script(
		`(function (exports, require, ownUrl) {${readFileSync(filename, 'latin1')}\n})`,
		{
			filename,
			cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
		},
	);
	if (savesCache) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
	const entries: Record<string, () => void> = {};
	script.runInThisContext()(entries, module.require.bind(module), pathToFileURL(filename).href);
	entries[entry]();
}
