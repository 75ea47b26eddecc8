// What constructors and updates take from the place where they are written.

import { noteObject } from '../../src/heap.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { CopyMode } from '../nodes/copying.js';
import type { Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { type Primitive, UPDATE_RULES } from '../updates/primitives.js';
import type { Scope } from './scope.js';

export function copyModeOf({ module }: Scope): CopyMode {
	const mode = module.setters.get('copy-namespaces') ?? '';
	return { preserves: !mode.includes('no-preserve'), inherits: !mode.includes('no-inherit') };
}

type Writable = Primitive & { site: Site; mode: CopyMode };

/** Gives the means to add an update to those that a run has pending. */
export function updater(
	scope: Scope,
	site: Site,
): (run: Run, action: string, target: Sequence, content: Sequence) => void {
	const mode = copyModeOf(scope);
	return (run, action, target, content) => {
		run.effects++;
		const context = { mode, resolvePrefix: run.prefixesOf(scope.statics) };
		for (const primitive of UPDATE_RULES[action](target, content, context)) {
			noteObject();
			const update = primitive as Writable;
			update.site = site;
			update.mode = mode;
			run.updates.push(update);
		}
	};
}
