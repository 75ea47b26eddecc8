// What the functions that one module calls know of the run.

import type { CallContext } from '../../functions/context/call-context.js';
import type { Environment, StaticContext } from '../../functions/context/environment.js';
import type { Location } from '../../src/model/source-form.js';
import type { TreeNode } from '../../src/model/tree.js';
import type { TreeSource } from '../../src/model/tree-events.js';
import { QueryNode } from '../nodes/node.js';
import type { Run } from './run.js';
import { foldTurns } from './waiting.js';

export class RunContext implements CallContext {
	readonly evaluation: object;
	readonly fold = foldTurns;
	private own: Environment | undefined = undefined;

	constructor(
		readonly run: Run,
		readonly statics: StaticContext,
	) {
		this.evaluation = run;
	}

	get environment(): Environment {
		const { run, statics } = this;
		this.own ??= run.environment.within({ ...statics, resolvePrefix: run.prefixesOf(statics) });
		return this.own;
	}

	get trees(): object {
		return this.run.trees;
	}

	build(tree: TreeSource, location?: Location): QueryNode {
		return this.run.build(tree, location);
	}

	nodeAt(path: readonly TreeNode[]): QueryNode {
		const last = path[path.length - 1];
		return last instanceof QueryNode ? last : this.run.surroundings.hostNode(last);
	}
}
