// A query that is ready to run.

import type { Routine, Run, Sequence } from '../../engine/run.js';
import type { StaticContext } from '../../functions/context/environment.js';
import type { XPathError } from '../../src/errors.js';
import type { Name } from '../../src/model/names.js';
import { type Global, Globals, type Inputs } from './globals.js';

export class Program {
	/** The first is the body. */
	routines: readonly Routine[] = [];
	/** Variables that are used but not declared, each with the error if the host does not give it. */
	readonly undeclared: { readonly name: Name; readonly error: () => XPathError }[] = [];
	/** Whether the values of global variables may differ from one context item to the next. */
	globalsUseFocus = false;
	contextItem: Global;
	private readonly globals = new WeakMap<Run, Globals>();

	constructor(statics: StaticContext) {
		this.contextItem = { name: undefined, isExternal: true, types: [], statics };
	}

	/** Can be called again on one run, for another context item. */
	start(run: Run, inputs: Inputs): Sequence {
		const kept = this.globalsUseFocus ? undefined : this.globals.get(run);
		const globals = kept ?? this.createGlobals(run, inputs);
		globals.inputs = inputs;
		const missing = kept ? undefined : this.undeclared.find(({ name }) => !globals.isGiven(name));
		if (missing !== undefined) throw missing.error();
		return run.start(this.routines[0], globals.focus());
	}

	/** A function of the query may be called in an evaluation that the query did not start. */
	valueOf(global: Global, run: Run): Sequence {
		return (this.globals.get(run) ?? this.createGlobals(run, { focus: undefined })).valueOf(global);
	}

	private createGlobals(run: Run, inputs: Inputs): Globals {
		const globals = new Globals(run, this.routines, this.contextItem, inputs);
		this.globals.set(run, globals);
		return globals;
	}
}
