// The return types of fontoxpath's evaluateXPath, by its numbers for them.

import { castToString } from '../../functions/values/cast.js';
import { XPathError } from '../../src/errors.js';
import { atomize, describeItem } from '../../src/model/conversion.js';
import { isDateOrTime } from '../../src/model/date-time.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isAtomic,
	isNumeric,
	MapItem,
	toValue,
} from '../../src/model/items.js';
import { ATTRIBUTE_NODE } from '../../src/model/tree.js';
import { QueryNode } from '../nodes/node.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import type { Session } from '../session.js';

type Convert = (session: Session, query: string) => unknown;

function unexpected(query: string, expected: string): XPathError {
	return new XPathError('XPTY0004', `Expected XPath ${query} to resolve to ${expected}.`);
}

const isNumber = (item: Item | undefined): item is Atomic =>
	item !== undefined && isAtomic(item) && isNumeric(item);
const isNode = (item: Item): item is QueryNode => item instanceof QueryNode;

function atomicsOf(session: Session): readonly Atomic[] {
	return atomize(session.evaluateAll(), 'The result');
}

function toNumber({ host }: Session, number: Atomic): unknown {
	return host.toJavaScript(number, true);
}

function container(Kind: typeof MapItem | typeof ArrayItem, name: string): Convert {
	return (session, query) => {
		const items = session.evaluateAll();
		if (items.length !== 1) throw unexpected(query, `a single ${name.split(' ')[1]}`);
		if (!(items[0] instanceof Kind)) throw unexpected(query, name);
		return session.host.toJavaScript(items[0], true);
	};
}

/** Attributes give their values, and a date or a QName the engine's own object. */
function anything(session: Session): unknown {
	const { host } = session;
	const items = session.evaluateAll();
	const [first] = items;
	if (items.length === 1 && (first instanceof MapItem || first instanceof ArrayItem))
		return host.toJavaScript(first, true);
	const values = items.every((item) => isNode(item) && item.nodeType !== ATTRIBUTE_NODE)
		? host.allToJavaScript(items, true)
		: atomize(items, 'The result').map((atomic) =>
				typeof atomic === 'object' && (atomic.name || isDateOrTime(atomic.type))
					? host.guest.valueOf(atomic)
					: host.toJavaScript(atomic, true),
			);
	return values.length === 1 ? values[0] : values;
}

async function* oneByOne(session: Session): AsyncGenerator<unknown> {
	const { host } = session;
	try {
		for (const item of session.evaluate()) {
			host.run.pause();
			yield* host.allToJavaScript([item], true);
			host.noteHostAction();
			host.run.resume();
		}
	} catch (error) {
		throw session.placed(error);
	}
}

export const RETURN_TYPES = {
	Any: [0, anything],
	Number: [
		1,
		(session) => {
			const [first] = session.evaluateAll(undefined, 1);
			return isNumber(first) ? toNumber(session, first) : Number.NaN;
		},
	],
	String: [
		2,
		(session) => {
			const atomics = atomicsOf(session);
			return atomics.length === 1 ? castToString(atomics[0]) : atomics.map(castToString).join(' ');
		},
	],
	Boolean: [
		3,
		(session) => {
			const items = session.evaluateAll(undefined, session.givesNodes ? 1 : 2);
			return effectiveBoolean(toValue(items));
		},
	],
	Nodes: [
		7,
		(session, query) => {
			const items = session.evaluateAll();
			if (!items.every(isNode)) throw unexpected(query, 'a sequence of Nodes');
			return session.host.allToJavaScript(items, true);
		},
	],
	FirstNode: [
		9,
		(session, query) => {
			const [first] = session.evaluateAll(undefined, 1);
			if (first === undefined) return null;
			if (!isNode(first)) throw unexpected(query, `Node. Got ${describeItem(first)}`);
			return session.host.piecesOf(first)[0];
		},
	],
	Strings: [
		10,
		(session) =>
			atomicsOf(session).map((one) => (typeof one === 'number' ? String(one) : castToString(one))),
	],
	Map: [11, container(MapItem, 'a map')],
	Array: [12, container(ArrayItem, 'an array')],
	Numbers: [
		13,
		(session, query) => {
			const items = session.evaluateAll();
			if (!items.every(isNumber)) throw unexpected(query, 'numbers');
			return items.map((one) => toNumber(session, one));
		},
	],
	All: [14, (session) => session.host.allToJavaScript(session.evaluateAll(), true)],
	AsyncIterator: [99, oneByOne],
} as const satisfies Record<string, readonly [number, Convert]>;

const BY_NUMBER = new Map<unknown, Convert>(Object.values(RETURN_TYPES));

export function resultAs(returnType: unknown, session: Session, query: string): unknown {
	return (BY_NUMBER.get(returnType) ?? anything)(session, query);
}
