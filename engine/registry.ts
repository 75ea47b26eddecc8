// Reaches fontoxpath's function registry, which keeps a list of entries for each name and takes
// the first of the right arity. Several copies of this package may share one engine.

import { XPathError } from '../src/errors.js';
import type { ExpandedName } from '../src/model/names.js';
import type { CallFunction, Fontoxpath, RegistryEntry } from './types.js';
import { call, callbackLiteral, PRIVATE_NAMESPACE, type XQueryX } from './xqueryx.js';

/** On an entry of any copy of this package: the function that it runs at present. */
const CURRENT = Symbol.for('fontoxpath-serialize.current');
/** On such an entry: whether a function that the host registers goes before it. */
const YIELDS = Symbol.for('fontoxpath-serialize.yields');

interface Entry extends RegistryEntry {
	[CURRENT]?: CallFunction;
	[YIELDS]?: boolean;
}

interface Slot {
	readonly entries: Entry[];
	/** A new entry, which is not in the list. */
	readonly entry: Entry;
}

export interface Signature extends ExpandedName {
	readonly arity: number;
}

/** Replaces a method of a built-in prototype while `work` runs, to see an object of the engine's. */
export function intercept<Owner extends object, Key extends keyof Owner>(
	prototype: Owner,
	key: Key,
	replacement: Owner[Key],
	work: () => void,
): void {
	const original = prototype[key];
	if (Object.isFrozen(prototype)) {
		throw new XPathError(
			'FOER0000',
			"JavaScript's built-in objects are frozen, as by --frozen-intrinsics, so fontoxpath's " +
				'function registry cannot be reached; only fontoxpath-serialize/core works then.',
		);
	}
	prototype[key] = replacement;
	try {
		work();
	} finally {
		prototype[key] = original;
	}
}

/** Makes a function that the host registers later go before those of this package that yield. */
function letHostOvertake(entries: Entry[]): void {
	if (Object.hasOwn(entries, 'push')) return;
	Object.defineProperty(entries, 'push', {
		value(later: Entry): number {
			// Through the prototype, so that `open` can still catch it.
			Array.prototype.push.call(entries, later);
			const rival = entries.findIndex((entry) => entry[YIELDS] && entry.arity === later.arity);
			if (entries.at(-1) === later && rival >= 0) entries.splice(rival, 0, ...entries.splice(-1));
			return entries.length;
		},
	});
}

const CALL = { namespaceURI: PRIVATE_NAMESPACE, localName: 'call' };

const callFirstArgument: CallFunction = (dynamic, parameters, statics, callback, ...operands) => {
	const value = callback.first()?.value;
	if (typeof value === 'function') return value(dynamic, parameters, statics, ...operands);
	throw new XPathError('XPST0017', `No query can call a function in ${PRIVATE_NAMESPACE}.`);
};

export class Registry {
	private readonly slots = new Map<string, Slot>();
	private readonly builtIns = new Map<string, RegistryEntry | undefined>();
	private readonly callArities = new Set<number>();

	constructor(private readonly engine: Fontoxpath) {}

	/** Registers a function, and catches the one `push` with which the engine would file it. */
	open(
		name: ExpandedName,
		types: readonly string[],
		returns: string,
		callback: (context: unknown) => unknown = () => null,
	): Slot {
		const { push } = Array.prototype;
		let slot: Slot | undefined;
		function catchEntry(this: Entry[], ...added: Entry[]): number {
			const [entry] = added;
			if (entry?.localName !== name.localName || !entry.callFunction)
				return push.apply(this, added);
			slot = { entries: this, entry };
			return this.length;
		}
		const { namespaceURI, localName } = name;

		const registration = [{ namespaceURI, localName }, types, returns, callback];
		intercept(Array.prototype, 'push', catchEntry, () =>
			this.engine.registerCustomXPathFunction(...(registration as [never, never, never, never])),
		);
		if (slot === undefined) throw new Error('its function registry was not found');
		return slot;
	}

	/** An object that all copies of this package get for this engine. */
	shared<State extends object>(name: string, initial: State): State {
		const holder = this.slotOf(CALL).entries as unknown as Record<symbol, State | undefined>;
		const key = Symbol.for(`fontoxpath-serialize.${name}`);
		holder[key] ??= initial;
		return holder[key];
	}

	/** The engine's own function, whatever has been put before it. */
	builtIn(signature: Signature): RegistryEntry | undefined {
		const key = `${signature.localName} ${signature.arity} ${signature.namespaceURI}`;
		if (!this.builtIns.has(key)) {
			this.builtIns.set(
				key,
				this.entriesOf(signature).find((entry) => !(CURRENT in entry) && !this.isFromHost(entry)),
			);
		}
		return this.builtIns.get(key);
	}

	hostHas(signature: Signature): boolean {
		return this.entriesOf(signature).some((entry) => this.isFromHost(entry));
	}

	/**
	 * Puts a function before the built-in one and, unless it `yields`, before the host's. If a copy
	 * of this package has done so already, only one that `takesOver` changes anything.
	 */
	install(
		signature: Signature & { readonly returns: string; readonly yields: boolean },
		callFunction: CallFunction,
		takesOver: boolean,
	): void {
		const { arity, returns, yields } = signature;
		const installed = this.entriesOf(signature).find((entry) => CURRENT in entry);
		if (installed !== undefined) {
			if (takesOver) installed[CURRENT] = callFunction;
			return;
		}
		// The engine checks nothing for this type, so every error about an argument is this package's.
		const { entries, entry } = this.open(signature, Array(arity).fill('item()*'), returns);
		entry[CURRENT] = callFunction;
		entry[YIELDS] = yields;
		// Compiled queries keep an entry's function, so that one must stay.
		entry.callFunction = (...all) => (entry[CURRENT] as CallFunction)(...all);
		const ofHost = this.entriesOf(signature).filter((one) => yields && this.isFromHost(one));
		const others = entries.filter((one) => !ofHost.includes(one));
		entries.splice(0, entries.length, ...ofHost, entry, ...others);
		if (yields) letHostOvertake(entries);
	}

	/** An expression that calls `callback` with the values of `operands`. */
	callback(callback: CallFunction, operands: readonly XQueryX[]): XQueryX {
		const arity = operands.length + 1;
		if (!this.callArities.has(arity)) {
			this.install({ ...CALL, arity, returns: 'item()*', yields: false }, callFirstArgument, false);
			this.callArities.add(arity);
		}
		return call(CALL, [callbackLiteral(callback), ...operands]);
	}

	private slotOf(name: ExpandedName): Slot {
		const key = `${name.namespaceURI} ${name.localName}`;
		const slot = this.slots.get(key) ?? this.open(name, [], 'item()');
		this.slots.set(key, slot);
		return slot;
	}

	private entriesOf(signature: Signature): Entry[] {
		return this.slotOf(signature).entries.filter(({ arity }) => arity === signature.arity);
	}

	/** The engine wraps each custom function in a closure of the same source. */
	private isFromHost({ callFunction }: Entry): boolean {
		return String(callFunction) === String(this.slotOf(CALL).entry.callFunction);
	}
}
