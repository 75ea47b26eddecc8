// Reaches fontoxpath's function registry, which keeps a list of entries for each name and takes
// the first of the right arity.

import { register } from './public-api.js';
import type { CallFunction, Fontoxpath, RegistryEntry } from './types.js';

/** For the functions that only this package calls. */
export const PRIVATE_NAMESPACE = 'urn:fontoxpath-serialize';

export interface Slot {
	readonly entries: RegistryEntry[];
	/** A new entry, which is not in the list yet. */
	readonly entry: RegistryEntry;
}

/** Registers a function, and catches the one `push` with which the engine would file it. */
export function openSlot(
	engine: Fontoxpath,
	namespaceURI: string,
	localName: string,
	signature: readonly string[],
	returns: string,
): Slot {
	const { push } = Array.prototype;
	let slot: Slot | undefined;
	Array.prototype.push = function (this: RegistryEntry[], ...added: RegistryEntry[]): number {
		const [entry] = added;
		if (entry?.localName !== localName || !entry.callFunction) return push.apply(this, added);
		slot = { entries: this, entry };
		return this.length;
	};
	try {
		register(engine, { namespaceURI, localName }, signature, returns);
	} finally {
		Array.prototype.push = push;
	}
	if (slot === undefined) throw new Error('its function registry was not found');
	return slot;
}

/** Puts a function before all others of its name, built-in ones included. */
export function fillFirst({ entries, entry }: Slot, callFunction: CallFunction): void {
	entry.callFunction = callFunction;
	entries.unshift(entry);
}

/** Puts a function after all others of its name, also those that a host registers later. */
export function fillLast({ entries, entry }: Slot, callFunction: CallFunction): void {
	entry.callFunction = callFunction;
	Array.prototype.push.call(entries, entry);
	if (Object.hasOwn(entries, 'push')) return;
	Object.defineProperty(entries, 'push', {
		value(later: RegistryEntry): number {
			// Through the prototype, so that openSlot can still catch it.
			Array.prototype.push.call(entries, later);
			if (entries.at(-1) === later) {
				entries.splice(entries.indexOf(entry), 0, ...entries.splice(-1));
			}
			return entries.length;
		},
	});
}

/** The engine checks nothing for these types, so every error about an argument is this package's. */
export function anyArguments(arity: number): string[] {
	return Array<string>(arity).fill('item()*');
}

export function definePrivate(
	engine: Fontoxpath,
	localName: string,
	arity: number,
	callFunction: CallFunction,
): void {
	fillFirst(
		openSlot(engine, PRIVATE_NAMESPACE, localName, anyArguments(arity), 'item()*'),
		callFunction,
	);
}
