// A fresh copy of a folder, for a case that reads and writes files.

import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileSystem } from '../entries/node.js';
import type { QueryFileSystem } from '../query/deliveries.js';

export class Sandpit {
	readonly fileSystem: QueryFileSystem;
	private readonly folder = mkdtempSync(join(tmpdir(), 'sandpit-'));

	constructor(original: URL) {
		const currentDirectory = join(this.folder, basename(fileURLToPath(original)));
		const temporaryDirectory = join(this.folder, 'temporary');
		cpSync(fileURLToPath(original), currentDirectory, { recursive: true });
		mkdirSync(temporaryDirectory);
		this.fileSystem = fileSystem(sep, {
			writable: [this.folder],
			currentDirectory,
			temporaryDirectory,
		});
	}

	remove(): void {
		rmSync(this.folder, { recursive: true });
	}
}
