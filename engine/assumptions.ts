// All that is assumed about fontoxpath beyond its public API, by the file of its source that decides
// it. Each is tried before the layer that needs it is used. Two cannot be:
// - globalModuleCache.ts keeps the modules' declarations in one object, and
// - VarRef.ts looks in the dynamic context before it looks there.
// A probe would compile the host's modules too early, so HostLibrary checks when one is imported.

import { ArrayItem, FunctionItem, integer, MapItem, type Value } from '../src/model/items.js';
import { FN_NAMESPACE } from '../src/model/names.js';
import { TEXT_NODE, type TreeNode } from '../src/model/tree.js';
import { unsupported, withCodedError } from './errors.js';
import { type Captured, capture, type EvaluationOptions, findQueryCache } from './evaluate.js';
import type { EngineParts } from './evaluation.js';
import { factoryIn } from './host-dom.js';
import {
	type Contexts,
	type EngineSequence,
	type Fontoxpath,
	property,
	typedItemsIn,
} from './types.js';
import { call, callbackLiteral, dynamicCall, element, literal, type XQueryX } from './xqueryx.js';

interface Probed {
	readonly engine: Fontoxpath;
	readonly parts: EngineParts;
	enter(...contexts: Contexts): { sequence(value: Value): EngineSequence };
}

type Assumptions = Readonly<Record<string, () => boolean>>;

const ONE = integer(1);

const builtIn = (localName: string, operand: XQueryX, family = ''): XQueryX =>
	call({ namespaceURI: FN_NAMESPACE + family, localName }, [operand]);

export function assumptionsOf(binding: Probed): Assumptions {
	const { engine, parts } = binding;
	const { registry, internals } = parts;
	const run = (expressions: XQueryX[], options?: EvaluationOptions): Captured =>
		capture({ engine, registry }, [], expressions, options);
	const first = (expression: XQueryX): unknown => run([expression]).items[0]?.value;
	const giving = (value: Value): XQueryX =>
		registry.callback(
			(dynamic, parameters, statics) => binding.enter(dynamic, parameters, statics).sequence(value),
			[],
		);
	const pointingAt = (node: TreeNode, graft: object | null = null): XQueryX => {
		const item = {
			type: internals.types.numbers.get('text()') as number,
			value: { node, [internals.keys.graft]: graft },
		};
		return registry.callback(() => internals.createSequence(item), []);
	};
	const text = { nodeType: TEXT_NODE, data: 'a', [internals.keys.isConstructed]: true };

	return {
		// A name has a list of entries, to which a registration pushes one with a `callFunction`.
		functionRegistry: () => first(giving(ONE)) === 1,
		// The text of a string literal is passed on as it is found, even if it is no string.
		convertXmlToAst: () => first(callbackLiteral(run as never)) === run,
		// Each custom function is wrapped in a closure of one source, which no built-in has.
		registerCustomXPathFunction: () =>
			registry.builtIn({ namespaceURI: FN_NAMESPACE, localName: 'true', arity: 0 }) !== undefined,
		// Maps and arrays are read through their lists and called through `value`, so a view will do.
		MapValue: () => first(builtIn('keys', giving(new MapItem(['k'], [ONE], true)), '/map')) === 'k',
		ArrayValue: () => first(builtIn('head', giving(new ArrayItem([ONE])), '/array')) === 1,
		// An object that inherits from a function item is one too.
		FunctionValue: () =>
			first(dynamicCall(giving(new FunctionItem(undefined, 0, () => [ONE])), [])) === 1,
		// The constructor of a QName takes the prefix, the namespace and the local name.
		QName: () => {
			const name = { prefix: 'p', namespaceURI: 'u', localName: 'l' };
			const made = parts.atomics.write({ type: 'QName', name } as never)?.value as typeof name;
			return made.prefix + made.namespaceURI + made.localName === 'pul';
		},
		// An item keeps its identity as it is passed on, and with it what rides along on it.
		sequenceFactory: () => {
			const items = run([literal('integer', '1')]).items;
			const passed = registry.callback(() => internals.createSequence(items), []);
			return run([builtIn('head', passed)]).items[0] === items[0];
		},
		// A node with the mark of a constructed one is read by its own properties.
		DomFacade: () => first(builtIn('string', pointingAt(text))) === 'a',
		// A graft gives a node a parent, and its offset there.
		Pointer: () => {
			const parent = { ...text, nodeType: 1, childNodes: [text] };
			const graft = { parent, offset: 0, [internals.keys.graft]: null };
			return (first(builtIn('root', pointingAt(text, graft))) as { node: object }).node === parent;
		},
		// The wrapper of a factory has it as its first property.
		wrapExternalNodesFactory: () =>
			factoryIn(run([], { nodesFactory: text }).contexts[1], internals.keys) === (text as object),
		// Compiled queries are kept in a Map, by their text or script.
		compiledExpressionCache: () => findQueryCache(engine) !== undefined,
	};
}

/** What only whole queries need, so that a bundle of the first layer does without it. */
export function queryAssumptionsOf({
	engine,
	parts: { registry, internals },
}: Probed): Assumptions {
	return {
		// A typed value has a symbol of this name, and a list of items.
		createTypedValueFactory: () =>
			typedItemsIn(engine.createTypedValueFactory('xs:double')(1, null as never))?.[0].value === 1,
		// A dynamic context is made of an object that has its focus and its variables.
		DynamicContext: () => {
			const [dynamic] = capture({ engine, registry }, [], [], { contextItem: 1 }).contexts;
			const copy = new (dynamic.constructor as new (source: object) => object)(dynamic);
			return property(copy, internals.keys.focus) === dynamic[internals.keys.focus];
		},
		// An error's message starts with its code.
		XPathErrors: () => {
			try {
				withCodedError(() =>
					capture({ engine, registry }, [], [builtIn('exactly-one', element('sequenceExpr'))]),
				);
			} catch (error) {
				return (error as { code?: string }).code === 'FORG0005';
			}
			return false;
		},
	};
}

export function verify(assumptions: Assumptions): void {
	for (const [file, holds] of Object.entries(assumptions)) {
		if (!holds()) throw unsupported(`its ${file}.ts does not work as expected`);
	}
}
