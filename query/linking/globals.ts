// The values of global variables and of the context item. The engine would keep them from one
// evaluation to the next, so they are kept here, for each run.

import { toCodedError } from '../../engine/errors.js';
import type { Kept, Routine, Run, Sequence } from '../../engine/run.js';
import type { CallContext } from '../../functions/context/definition.js';
import type { StaticContext } from '../../functions/context/environment.js';
import { cast } from '../../functions/standard/arguments.js';
import { XPathError } from '../../src/errors.js';
import { wrongType } from '../../src/model/conversion.js';
import { type Item, isAtomic, typeOf } from '../../src/model/items.js';
import { lexicalName, type Name, uriQualifiedName } from '../../src/model/names.js';
import { coerce, requireType } from '../types/coercion.js';
import { derivesFrom } from '../types/hierarchy.js';
import type { Type } from '../types/subtyping.js';

export interface Global {
	/** Undefined for the context item. */
	readonly name: Name | undefined;
	readonly isExternal: boolean;
	/** For a value from the host. The context item has one from each module that declares it. */
	readonly types: Type[];
	readonly statics: StaticContext;
	/** The number of the routine that gives its own value. */
	initializer?: number;
	usesFocus?: boolean;
}

/** What the caller gives as items, beside what the engine converts from JavaScript. */
export interface Inputs {
	readonly focus: Item | undefined;
	readonly variables?: ReadonlyMap<string, readonly Item[]>;
}

/** The names under which the host can give a variable. */
function externalNames(name: Name): string[] {
	return name.namespaceURI === ''
		? [name.localName, uriQualifiedName(name)]
		: [uriQualifiedName(name)];
}

/** JavaScript has one type of number and one of date, so those take the type that is declared. */
function fromJavaScript(item: Item, { item: expected }: Type, context: CallContext): Item {
	if (expected?.kind !== 'atomic' || !isAtomic(item)) return item;
	const { localName } = expected.name;
	const isNumber =
		typeof item === 'number' &&
		(localName === 'decimal' ||
			localName === 'float' ||
			(Number.isInteger(item) && derivesFrom(localName, 'integer')));
	const isDate = typeOf(item) === 'dateTime' && (localName === 'date' || localName === 'time');
	return isNumber || isDate ? cast(item, localName, context) : item;
}

export class Globals {
	private readonly values = new Map<Global, Kept | undefined>();

	constructor(
		private readonly run: Run,
		private readonly routines: readonly Routine[],
		private readonly contextItem: Global,
		public inputs: Inputs,
	) {}

	focus(): Item | undefined {
		const { contextItem, inputs, run } = this;
		if (contextItem.types.length === 0 && contextItem.initializer === undefined)
			return inputs.focus;
		return run.items(this.valueOf(contextItem))[0];
	}

	isGiven(name: Name): boolean {
		return externalNames(name).some(
			(key) => this.inputs.variables?.has(key) || this.run.hasExternal(key),
		);
	}

	valueOf(global: Global): Sequence {
		const { values, run } = this;
		let kept = values.get(global);
		if (kept === undefined) {
			if (values.has(global))
				throw new XPathError('XQDY0054', `${describe(global)} depends on itself.`);
			values.set(global, undefined);
			try {
				kept = run.keep(
					global.name
						? this.variable(global, global.name)
						: run.sequence(this.initialFocus(global)),
				);
			} catch (error) {
				values.delete(global);
				throw toCodedError(error);
			}
			values.set(global, kept);
		}
		return run.restore(kept);
	}

	private given(name: Name): Sequence | undefined {
		for (const key of externalNames(name)) {
			const items = this.inputs.variables?.get(key);
			const value = items ? this.run.sequence(items) : this.run.external(key);
			if (value !== undefined) return value;
		}
		return undefined;
	}

	private variable(global: Global, name: Name): Sequence {
		const { run } = this;
		const {
			types: [type],
			initializer,
			usesFocus,
		} = global;
		const given = global.isExternal ? this.given(name) : undefined;
		if (given === undefined) {
			if (initializer === undefined)
				throw new XPathError('XPDY0002', `${describe(global)} has been given no value.`);
			return run.start(this.routines[initializer], usesFocus ? this.focus() : undefined);
		}
		if (type === undefined) return given;
		const context = run.contextFor(global.statics);
		const items = run.items(given).map((item) => fromJavaScript(item, type, context));
		return run.sequence(coerce(items, type, describe(global), context));
	}

	private initialFocus({ isExternal, initializer, types }: Global): readonly Item[] {
		const { run, inputs } = this;
		const isGiven = isExternal && inputs.focus !== undefined;
		if (!isGiven && initializer === undefined) return [];
		const items = isGiven
			? [inputs.focus as Item]
			: run.items(run.start(this.routines[initializer as number], undefined));
		if (items.length !== 1) throw wrongType('The context item', 'one item', items);
		for (const type of types) requireType(items, type, 'The context item');
		return items;
	}
}

function describe({ name }: Global): string {
	return name === undefined ? 'The context item' : `The variable $${lexicalName(name)}`;
}
