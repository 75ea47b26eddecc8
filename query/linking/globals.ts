// Global variables and the context item. Each run works out its own values, when it first needs them.

import { XPathError } from '../../src/errors.js';
import { wrongType } from '../../src/model/conversion.js';
import { lexicalName, type Name, uriQualifiedName } from '../../src/model/names.js';
import { listOf, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { Failure, valueOrFailure } from '../plans/variables.js';
import type { Coerce } from '../runtime/routines.js';
import type { Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { coercer } from '../types/coercion.js';
import type { Type } from '../types/subtyping.js';
import type { Unit } from './unit.js';

/** Stands for a value while it is being worked out. */
const PENDING = Symbol('pending');

abstract class Global {
	initializer: Unit | undefined = undefined;

	constructor(
		/** In `Run.globals`. */
		private readonly index: number,
		protected readonly what: string,
		public site: Site,
	) {}

	valueIn(run: Run): Sequence {
		const known = run.globals[this.index];
		if (known === PENDING) throw this.site.error('XQDY0054', `${this.what} depends on itself.`);
		if (run.changing?.has(this.index)) {
			// What is made of it must not be kept.
			run.effects++;
			run.changingReads++;
		}
		if (known instanceof Failure) throw known.error;
		if (known !== undefined) return known as Sequence;
		const { globals, surroundings, changingReads } = run;
		globals[this.index] = PENDING;
		const settle = (): void => {
			try {
				globals[this.index] = valueOrFailure(
					this.site.guard(() => this.workOut(run)),
					[run],
				);
			} catch (error) {
				if (!surroundings.waiter?.isWaiting) globals[this.index] = undefined;
				throw error;
			}
		};
		if (surroundings.waiter?.run) surroundings.waiter.perform(this, settle);
		else settle();
		if (run.changingReads > changingReads)
			run.changing = (run.changing ?? new Set()).add(this.index);
		return this.valueIn(run);
	}

	protected abstract workOut(run: Run): Sequence;
}

export class ContextItem extends Global {
	isExternal = true;
	/** It may be any sequence. */
	isValue = false;
	/** One from each module that declares a type. */
	readonly checks: Coerce[] = [];

	constructor(site: Site) {
		super(0, 'The context item', site);
	}

	itemIn(run: Run): Sequence | undefined {
		if (this.checks.length === 0 && this.initializer === undefined) return run.focus;
		return this.valueIn(run) ?? (this.isValue && this.initializer ? null : undefined);
	}

	protected workOut(run: Run): Sequence {
		const { initializer } = this;
		const given = this.isExternal ? run.focus : undefined;
		if (given === undefined && initializer === undefined) return null;
		const value = given ?? initializer?.plan.evaluate(initializer.newFrame(run, undefined)) ?? null;
		if (sizeOf(value) !== 1 && !this.isValue) throw wrongType(this.what, 'one item', listOf(value));
		return this.checks.reduce((checked, check) => check(checked, run), value);
	}
}

export class GlobalVariable extends Global {
	isExternal = true;
	type: Type | undefined = undefined;

	constructor(
		index: number,
		readonly name: Name,
		site: Site,
		private readonly contextItem: ContextItem,
	) {
		super(index, `The variable $${lexicalName(name)}`, site);
	}

	givenIn({ surroundings }: Run): Sequence | undefined {
		const { name, type } = this;
		const byLocalName =
			name.namespaceURI === '' ? surroundings.variable(name.localName, type) : undefined;
		return byLocalName === undefined
			? surroundings.variable(uriQualifiedName(name), type)
			: byLocalName;
	}

	changingIn({ surroundings }: Run): Sequence | undefined {
		return this.name.namespaceURI === ''
			? surroundings.changingVariable(this.name.localName)
			: undefined;
	}

	protected workOut(run: Run): Sequence {
		const { initializer, type, what } = this;
		const given = this.isExternal ? this.givenIn(run) : undefined;
		if (given !== undefined) {
			const coerce = type && coercer(type, what, this.site);
			return coerce === undefined ? given : coerce(given, run);
		}
		if (initializer === undefined) {
			const changing = this.changingIn(run);
			if (changing === undefined)
				throw new XPathError('XPDY0002', `${what} has been given no value.`);
			run.changingReads++;
			return changing;
		}
		const focus = initializer.usesFocus ? this.contextItem.itemIn(run) : undefined;
		return initializer.plan.evaluate(initializer.newFrame(run, focus));
	}
}
