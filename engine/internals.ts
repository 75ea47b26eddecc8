// Learns, from probe values, the names and numbers that differ between builds of fontoxpath.

import type { Tree, TreeNode } from '../src/model/tree.js';
import { evaluate } from './public-api.js';
import { definePrivate, openSlot, PRIVATE_NAMESPACE } from './registry.js';
import {
	type CallFunction,
	type EngineItem,
	type EngineMapEntry,
	type EngineSequence,
	type Fontoxpath,
	itemsIn,
	type Minified,
	type SequenceThunk,
} from './types.js';

/** The types of items, under the name by which the item model knows them. */
const TYPE_FAMILIES: Readonly<Record<string, string>> = {
	// The engine takes a value of a list type for one item.
	string:
		'string normalizedString token language NMTOKEN Name NCName ID IDREF ENTITY NMTOKENS IDREFS ENTITIES',
	integer:
		'integer long int short byte nonPositiveInteger negativeInteger nonNegativeInteger ' +
		'positiveInteger unsignedLong unsignedInt unsignedShort unsignedByte',
	double: 'double numeric',
	duration: 'duration yearMonthDuration dayTimeDuration',
	dateTime: 'dateTime dateTimeStamp',
	node: 'node() document-node() element() attribute() text() comment() processing-instruction()',
	function: 'function(*)',
	map: 'map(*)',
	array: 'array(*)',
};
const LONE_TYPES =
	'boolean decimal float untypedAtomic anyURI QName date time gYearMonth gYear gMonthDay gMonth ' +
	'gDay hexBinary base64Binary';

/** The engine's own access to trees. It serves a host's DOM facade, and constructed nodes too. */
interface FacadeWrapper {
	getChildNodes(node: TreeNode, bucket: null): TreeNode[];
	getAllAttributes(node: TreeNode): TreeNode[];
	getData(node: TreeNode): string;
	getParentNode(node: TreeNode): TreeNode | null;
}

export interface Internals {
	readonly typeNumbers: ReadonlyMap<string, number>;
	/** The family of each type, by its number. */
	readonly families: readonly (string | undefined)[];
	createSequence(items: EngineItem | readonly EngineItem[] | null): EngineSequence;
	createMap(entries: EngineMapEntry[]): EngineItem;
	createArray(members: SequenceThunk[]): EngineItem;
	createNodePointer(node: TreeNode): unknown;
	entriesOf(map: EngineItem): readonly EngineMapEntry[];
	membersOf(array: EngineItem): readonly SequenceThunk[];
	/** A value for the `variables` of a query. */
	createVariable(items: readonly EngineItem[]): object;
	/** An attribute as the engine's constructors make them. */
	readonly constructedAttribute: object;
	/** Calls a function item with one argument, converted as for any dynamic call. */
	readonly apply: CallFunction;
	readonly functionName: CallFunction;
	readonly functionArity: CallFunction;
	currentContextOf(parameters: Minified): unknown;
	/** Undefined unless the host has given a DOM facade of its own. */
	hostTreeOf(parameters: Minified): Tree | undefined;
}

function keyOf(object: object, what: string, isSought: (value: Minified) => boolean): string {
	const key = Object.entries(object).find(([, value]) => value && isSought(value))?.[0];
	if (key === undefined) throw new Error(`${what} could not be found`);
	return key;
}

function property<T>(object: object, key: string): T {
	return (object as Minified)[key] as T;
}

function learnTypes(engine: Fontoxpath): Pick<Internals, 'typeNumbers' | 'families'> {
	const types = [
		...Object.entries(TYPE_FAMILIES).flatMap(([family, names]) =>
			names.split(' ').map((name) => ({ family, name })),
		),
		...LONE_TYPES.split(' ').map((name) => ({ family: name, name })),
	];
	const signature = types.map(({ name }) => (name.endsWith(')') ? name : `xs:${name}`));
	const { entry } = openSlot(engine, PRIVATE_NAMESPACE, 'types', signature, 'item()');
	const key = keyOf(entry, 'its types', (value) => value.length === types.length);

	const typeNumbers = new Map<string, number>();
	const families: string[] = [];
	for (const [index, { type }] of property<EngineItem[]>(entry, key).entries()) {
		typeNumbers.set(types[index].name, type);
		families[type] = types[index].family;
	}
	return { typeNumbers, families };
}

const PROBE_QUERY = `declare function local:apply($f, $a) { $f($a) };
Q{${PRIVATE_NAMESPACE}}probe(1,
(map { 1: 1 }, [1], attribute a {}, local:apply#2, function-name#1, function-arity#1))`;

interface Probe {
	readonly parameters: Minified;
	readonly sequence: EngineSequence;
	readonly samples: readonly EngineItem[];
}

function runProbe(engine: Fontoxpath, currentContext: object): Probe {
	let probe: Probe | undefined;
	definePrivate(engine, 'probe', 2, (_dynamic, parameters, _static, sequence, samples) => {
		probe = { parameters, sequence, samples: itemsIn(samples) };
		return sequence;
	});
	evaluate(engine, PROBE_QUERY, { currentContext, domFacade: engine.domFacade });
	if (probe === undefined) throw new Error('it did not call a registered function');
	return probe;
}

function facadeTree(facade: FacadeWrapper, host: FacadeWrapper, constructedKey: string): Tree {
	return {
		// The engine's own access leaves out the doctype.
		children: (node) => (constructedKey in node ? facade : host).getChildNodes(node, null),
		attributes: (element) => facade.getAllAttributes(element),
		data: (node) => facade.getData(node),
		// A constructed node has no parent, and is unknown to the host's facade.
		parent: (node) => (constructedKey in node ? null : facade.getParentNode(node)),
	};
}

export function learnInternals(engine: Fontoxpath): Internals {
	const marker = {};
	const { parameters, sequence, samples } = runProbe(engine, marker);
	const [map, array, attribute, apply, functionName, functionArity] = samples;
	const first = (value: Minified): Minified | undefined => value[0] as Minified | undefined;

	const factoryKey = keyOf(sequence, 'its sequence factory', (value) => value.create !== undefined);
	const entriesKey = keyOf(map, 'the entries of a map', (value) => first(value)?.key !== undefined);
	const membersKey = keyOf(
		array,
		'the members of an array',
		(value) => typeof first(value) === 'function',
	);
	const contextKey = keyOf(parameters, 'the current context', (value) => value === marker);
	const wrapperKey = keyOf(
		parameters,
		'its DOM facade',
		(value) => value.getChildNodes !== undefined,
	);
	const facadeKey = keyOf(
		property(parameters, wrapperKey),
		"the host's DOM facade",
		(value) => value === engine.domFacade,
	);
	const variable = engine.createTypedValueFactory('xs:string' as never)(
		'' as never,
		null as never,
	) as object;
	const variableKey = keyOf(variable, 'the items of a variable', Array.isArray);

	const MapValue = map.constructor as new (entries: EngineMapEntry[]) => EngineItem;
	const ArrayValue = array.constructor as new (members: SequenceThunk[]) => EngineItem;
	const pointer = attribute.value as { node: object };
	const constructedKey = keyOf(
		pointer.node,
		'the mark of a constructed node',
		(value: unknown) => value === true,
	);
	return {
		...learnTypes(engine),
		createSequence: property<{ create: Internals['createSequence'] }>(sequence, factoryKey).create,
		createMap: (entries) => new MapValue(entries),
		createArray: (members) => new ArrayValue(members),
		createNodePointer: (node) => ({ ...pointer, node }),
		entriesOf: (item) => property(item, entriesKey),
		membersOf: (item) => property(item, membersKey),
		createVariable: (items) => ({ ...variable, [variableKey]: items }),
		constructedAttribute: pointer.node,
		apply: apply.value as CallFunction,
		functionName: functionName.value as CallFunction,
		functionArity: functionArity.value as CallFunction,
		currentContextOf: (given) => given[contextKey],
		hostTreeOf(given) {
			const wrapper = given[wrapperKey] as FacadeWrapper;
			const isDefault =
				property<object>(wrapper, facadeKey).constructor === engine.domFacade.constructor;
			return isDefault
				? undefined
				: facadeTree(wrapper, property(wrapper, facadeKey), constructedKey);
		},
	};
}
