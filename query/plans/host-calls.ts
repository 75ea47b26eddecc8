// A host's function may have effects, so what may call one is evaluated just as it is written.

export class HostCalls {
	/** Of the places compiled so far that may call the host. */
	count = 0;
	/** Whether a function or a function item of the query calls the host. */
	areInFunctions = false;

	/** `functionsCall` is what an earlier pass over the program has found `areInFunctions` to be. */
	constructor(private readonly functionsCall: boolean) {}

	note(isInFunction: boolean): void {
		this.count++;
		this.areInFunctions ||= isInFunction;
	}

	/** For a call of one of the query's functions, whose body may not have been compiled yet. */
	noteIndirect(): void {
		if (this.functionsCall) this.count++;
	}
}
