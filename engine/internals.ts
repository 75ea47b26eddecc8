// Learns, from probe values, the names that differ between builds of fontoxpath.

import { FN_NAMESPACE, XS_NAMESPACE } from '../src/model/names.js';
import { capture } from './evaluate.js';
import { type ItemTypes, learnTypes } from './item-types.js';
import type { Registry } from './registry.js';
import {
	type EngineItem,
	type EngineIterator,
	type EngineSequence,
	type Fontoxpath,
	keyOf,
	type Minified,
	property,
} from './types.js';
import { call, element, functionReference, literal, variable, type XQueryX } from './xqueryx.js';

/** The names of properties, by what they hold. */
interface Keys {
	readonly mapEntries: string;
	readonly arrayMembers: string;
	// Of a function item.
	readonly localName: string;
	readonly namespaceURI: string;
	readonly isAnonymous: string;
	readonly arity: string;
	readonly parameterTypes: string;
	readonly returnType: string;
	// Of the dynamic context.
	readonly focus: string;
	readonly variables: string;
	// Of the parameters of an evaluation.
	readonly facadeWrapper: string;
	readonly nodesFactory: string;
	readonly documentWriter: string;
	readonly currentContext: string;
	readonly logger: string;
	/** The DOM tree that has been made of each constructed one. */
	readonly materialized: string;
	/** Of the wrapper: the host's own facade. */
	readonly facade: string;
	/** Marks a node that is read by its own properties, and becomes a DOM node only on leaving. */
	readonly isConstructed: string;
	/** Of a node pointer: the place that its node has in a constructed tree. */
	readonly graft: string;
}

export interface Internals {
	readonly types: ItemTypes;
	readonly keys: Keys;
	readonly samples: Readonly<Record<'map' | 'array' | 'function' | 'QName', EngineItem>>;
	createSequence(items: EngineItem | readonly EngineItem[] | EngineIterator | null): EngineSequence;
}

const PROBE_FUNCTION = { namespaceURI: FN_NAMESPACE, localName: 'substring' };
const PROBE_ARITY = 3;
const PROBE_FOCUS = 42;

/** The engine keeps a variable under this name. */
export function variableKey(name: string): string {
	return `Q{}${name}[0]`;
}

function probes(): XQueryX[] {
	const nothing = element('sequenceExpr');
	return [
		variable('map'),
		variable('array'),
		element('computedAttributeConstructor', element('tagName', 'a'), element('valueExpr', nothing)),
		functionReference(PROBE_FUNCTION, PROBE_ARITY),
		element('inlineFunctionExpr', element('paramList'), element('functionBody', nothing)),
		call({ namespaceURI: XS_NAMESPACE, localName: 'QName' }, [literal('string', 'xs:a')]),
	];
}

export function learnInternals(engine: Fontoxpath, registry: Registry): Internals {
	const { contexts, items, sequence } = capture({ engine, registry }, [], probes(), {
		contextItem: PROBE_FOCUS,
		variables: { map: { a: 1 }, array: [1] },
		domFacade: engine.domFacade,
		currentContext: PROBE_FUNCTION,
	});
	const [dynamic, parameters] = contexts;
	const [map, array, attribute, named, anonymous, QName] = items;
	const pointer = attribute.value as { node: object };
	const first = (value: Minified): Minified | undefined => value[0] as Minified | undefined;
	const is = (sought: unknown) => (value: unknown) => value === sought;
	const having = (name: string) => (value: Minified) => value[name] !== undefined;

	const facadeWrapper = keyOf(parameters, having('getChildNodes'));
	const keys: Keys = {
		mapEntries: keyOf(map, (value) => first(value)?.key !== undefined),
		arrayMembers: keyOf(array, (one) => typeof first(one) === 'function'),
		localName: keyOf(named, is(PROBE_FUNCTION.localName)),
		namespaceURI: keyOf(named, is(PROBE_FUNCTION.namespaceURI)),
		isAnonymous: keyOf(anonymous, is(true)),
		arity: keyOf(named, is(PROBE_ARITY)),
		parameterTypes: keyOf(named, Array.isArray),
		returnType: keyOf(named, having('type')),
		focus: keyOf(dynamic, ({ value }) => value === PROBE_FOCUS),
		variables: keyOf(dynamic, having(variableKey('map'))),
		facadeWrapper,
		nodesFactory: keyOf(parameters, having('createElementNS')),
		documentWriter: keyOf(parameters, having('insertBefore')),
		currentContext: keyOf(parameters, is(PROBE_FUNCTION)),
		logger: keyOf(parameters, having('trace')),
		materialized: keyOf(parameters, having('has')),
		facade: keyOf(property(parameters, facadeWrapper), is(engine.domFacade)),
		isConstructed: keyOf(pointer.node, is(true)),
		graft: Object.keys(pointer).find((key) => key !== 'node') as string,
	};
	const [missing] = Object.entries(keys).find(([, key]) => !key) ?? [];
	if (missing) throw new Error(`its ${missing} could not be found`);
	const factoryKey = keyOf(sequence, having('create'));
	return {
		types: learnTypes(registry),
		keys,
		samples: { map, array, function: named, QName },
		createSequence: property<{ create: Internals['createSequence'] }>(sequence, factoryKey).create,
	};
}
