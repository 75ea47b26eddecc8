// What evaluating an expression may do beyond giving its value, through the graph of calls. A function
// may be compiled after its calls, so the program is compiled again once the graph is known.

const WAITS = 1;
const ACTS = 2;

/** The most that some evaluation may do. It rises with each of its causes. */
export class Risk {
	readonly dependents: Risk[] = [];
	/** A plan relies on its level. */
	isSeen = false;

	constructor(public level = 0) {}
}

/** Nothing raises these, so they keep no dependents, and programs can share them. */
export const WAITING = new Risk(WAITS);
export const ACTING = new Risk(ACTS);

/** A declared function or variable. */
export class Owner {
	readonly ofCall = new Risk();
	/** Those of calling a function item in its value, or in its arguments. */
	readonly ofValue = new Risk();
	readonly ofArguments = new Risk();
	/** What holds only if the query can reach it; undefined once that is so. */
	unreached: (() => void)[] | undefined = [];
}

export interface Mark {
	readonly acts: number;
	readonly waits: number;
	readonly done: number;
	readonly held: number;
}

export class Effects {
	/** The numbers of places so far that may have an effect, and that may have to wait. */
	acts = 0;
	waits = 0;
	/** A plan relies on a risk that has risen since. */
	isStale = false;
	/** Some part of the program may have to wait. */
	mayWait = false;
	/** A function of the host's may be given nodes, and so may change them. */
	passesNodes = false;
	/** That of a function item of unknown origin: of any that the query can make. */
	readonly ofItems = new Risk();
	/** That of reading a resource, which must keep its turn if the query can change files. */
	readonly ofReading = new Risk();
	/** The function whose body is being compiled. */
	owner: Owner | undefined = undefined;
	/** In the order of compiling: the risks of evaluating, and those of the function items in values. */
	private readonly done: Risk[] = [];
	private readonly held: Risk[] = [];
	private readonly owners = new Map<object, Owner>();

	get mark(): Mark {
		return { acts: this.acts, waits: this.waits, done: this.done.length, held: this.held.length };
	}

	ownerOf(declaration: object): Owner {
		const owner = this.owners.get(declaration) ?? new Owner();
		this.owners.set(declaration, owner);
		return owner;
	}

	note(risk: Risk): void {
		this.done.push(risk);
		risk.isSeen = true;
		if (risk.level >= WAITS) this.waits++;
		this.mayWait ||= risk.level >= WAITS;
		if (risk.level === ACTS) this.acts++;
	}

	/** The value here may hold a function item with this risk. */
	hold(risk: Risk): void {
		this.held.push(risk);
	}

	/** That of calling a function item in the values that were compiled between two points. */
	heldIn(start: number, end: number): Risk {
		return this.raise(new Risk(), this.held.slice(start, end));
	}

	/** A function item with this risk is made here. */
	makeItem(risk: Risk): void {
		this.hold(risk);
		this.ifReached(() => this.raise(this.ofItems, [risk]));
	}

	/** Compiles a body that is not evaluated where it stands. Gives the risk of calling it. */
	apart(compile: () => void): Risk {
		const { acts, waits, done } = this.mark;
		compile();
		Object.assign(this, { acts, waits });
		return this.raise(new Risk(), this.done.splice(done));
	}

	declare(owner: Owner, compile: () => void): void {
		const { held } = this.mark;
		this.owner = owner;
		this.raise(owner.ofCall, [this.apart(compile)]);
		this.raise(owner.ofValue, this.held.splice(held));
		this.owner = undefined;
	}

	call(callee: Owner, args: readonly Risk[]): void {
		this.note(callee.ofCall);
		this.hold(callee.ofValue);
		this.ifReached(() => {
			this.raise(callee.ofArguments, args);
			this.reach(callee);
		});
	}

	changeResources(): void {
		this.ifReached(() => this.raise(this.ofReading, [ACTING]));
	}

	/** For function-lookup, which may give any function. */
	callAny(): void {
		this.makeItem(ACTING);
		this.ifReached(() => {
			this.passesNodes = true;
			for (const owner of this.owners.values()) {
				this.raise(owner.ofArguments, [this.ofItems]);
				this.reach(owner);
			}
		});
	}

	ifReached(work: () => void): void {
		if (!this.owner?.unreached?.push(work)) work();
	}

	reach(owner: Owner): void {
		const { unreached = [] } = owner;
		owner.unreached = undefined;
		for (const work of unreached) work();
	}

	private raise(risk: Risk, causes: readonly Risk[]): Risk {
		let level = 0;
		for (const cause of new Set(causes)) {
			if (cause !== WAITING && cause !== ACTING) cause.dependents.push(risk);
			level = Math.max(level, cause.level);
		}
		const pending = [risk];
		for (const next of pending) {
			if (next.level >= level) continue;
			next.level = level;
			this.isStale ||= next.isSeen;
			for (const dependent of next.dependents) pending.push(dependent);
		}
		return risk;
	}
}

export function hasEffect({ level }: Risk): boolean {
	return level === ACTS;
}
