// A compiled query as an XQueryX element, which the host's own calls take in place of a query.

import type { Element as Script } from 'fontoxpath';
import { Document, type Element } from 'slimdom';
import { XPathError } from '../src/errors.js';
import type { Binding } from './binding.js';
import { callDescriber, type HostCall } from './host-call.js';
import type { CallFunction, Contexts, EngineSequence } from './types.js';
import {
	call,
	element,
	literal,
	PRIVATE_NAMESPACE,
	XQUERYX_NAMESPACE,
	type XQueryX,
} from './xqueryx.js';

/** On a script: what it runs, which must live as long as it does. */
const START = Symbol('start');
const SCRIPT = { namespaceURI: PRIVATE_NAMESPACE, localName: 'start' };

type Start = (contexts: Contexts) => EngineSequence;

const describers = new WeakMap<Binding, ReturnType<typeof callDescriber>>();

function toElement({ localName, attributes, childNodes }: XQueryX, document: Document): Element {
	const made = document.createElementNS(XQUERYX_NAMESPACE, `xqx:${localName}`);
	for (const attribute of attributes) {
		made.setAttributeNS(XQUERYX_NAMESPACE, `xqx:${attribute.localName}`, attribute.value);
	}
	made.append(
		...childNodes.map((child) =>
			child.nodeType === 1 ? toElement(child, document) : String(child.data),
		),
	);
	return made;
}

/** By a token that no query can guess. All copies of this package share the table. */
function tableOf({ registry }: Binding): {
	starts: Map<unknown, WeakRef<Start>>;
	cleaner: FinalizationRegistry<string>;
} {
	const starts = new Map<unknown, WeakRef<Start>>();
	const cleaner = new FinalizationRegistry<string>((token) => starts.delete(token));
	const table = registry.shared('script starts', { starts, cleaner });
	const dispatch: CallFunction = (dynamic, parameters, statics, token) => {
		const start = table.starts.get(token.first()?.value)?.deref();
		if (start !== undefined) return start([dynamic, parameters, statics]);
		throw new XPathError(
			'XPST0017',
			'This is no script that compileQuery gave, or it is a copy of one.',
		);
	};
	registry.install({ ...SCRIPT, arity: 1, returns: 'item()*', yields: false }, dispatch, false);
	return table;
}

/** It has no prolog, so it needs no `language`. */
export function createScript(
	binding: Binding,
	run: (hostCall: HostCall) => EngineSequence,
): Script {
	const token = crypto.getRandomValues(new Uint32Array(4)).join();
	const body = element('queryBody', call(SCRIPT, [literal('string', token)]));
	const script = toElement(element('module', element('mainModule', body)), new Document());
	const describe = describers.get(binding) ?? callDescriber(binding);
	describers.set(binding, describe);
	// An updating call compiles a script, finds it no update, and passes it to evaluateXPath, which asks
	// whether it is a node. In any other call it is not yet compiled by then.
	let wantsUpdates = false;
	const has = (target: object, key: PropertyKey): boolean => {
		if (key === 'nodeType') wantsUpdates = binding.hasCompiled(script);
		return key in target;
	};
	Object.setPrototypeOf(script, new Proxy(Object.create(Object.getPrototypeOf(script)), { has }));
	const start: Start = (contexts) => {
		// The engine's cache would keep the script, and with it the query's settings, for good.
		binding.forgetCompiledQuery(script);
		return run(describe(contexts, wantsUpdates));
	};
	const { starts, cleaner } = tableOf(binding);
	starts.set(token, new WeakRef(start));
	cleaner.register(start, token);
	return Object.assign(script, { [START]: start });
}
