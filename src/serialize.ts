import { unwrapRows } from './methods/csv-rows.js';
import { serializeItems } from './methods/index.js';
import { JSON_NULL } from './methods/json.js';
import { type Item, itemsOf } from './model/items.js';
import { fromJavaScript, sequenceFromJavaScript } from './model/javascript-values.js';
import type { Bytes } from './output/destinations.js';
import { type Destination, toBytes, toChunks, toText } from './output/destinations.js';
import {
	type HostParameters,
	parametersFromHost,
	SERIALIZE_SETTINGS,
	type SerializeSettings,
} from './parameters/from-host.js';
import { withMapDefaults } from './parameters/from-map.js';
import { type OutputOptions, resolveOptions } from './parameters/resolve.js';
import { resolvePolicy } from './settings.js';

/** JavaScript has no sequences, so where a method wants several items an array gives them. */
function itemsFor(value: unknown, { method, jsonLines }: OutputOptions): Iterable<Item> {
	if (method === 'json' && jsonLines) {
		return sequenceFromJavaScript(Array.isArray(value) ? value.values() : value, JSON_NULL);
	}
	if (!Array.isArray(value)) return sequenceFromJavaScript(value);
	const items = itemsOf(fromJavaScript(value));
	return method === 'csv' ? unwrapRows(items) : items;
}

function serializeTo<Result>(
	destination: Destination<Result>,
	value: unknown,
	parameters: HostParameters | undefined,
	settings: SerializeSettings = {},
): Result {
	const policy = resolvePolicy(settings, SERIALIZE_SETTINGS);
	const values = parametersFromHost(parameters, policy.rules, settings);
	const options = resolveOptions(withMapDefaults(values), policy);
	const items = itemsFor(value, options);
	return destination((settled) => serializeItems(items, settled), options);
}

/** Serializes DOM nodes and JavaScript values, as fn:serialize does. */
export function serialize(
	value: unknown,
	parameters?: HostParameters,
	settings?: SerializeSettings,
): string {
	return serializeTo(toText, value, parameters, settings);
}

/** Like `serialize`, in the chosen `encoding`. */
export function serializeToBytes(
	value: unknown,
	parameters?: HostParameters,
	settings?: SerializeSettings,
): Bytes {
	return serializeTo(toBytes, value, parameters, settings);
}

/** Like `serializeToBytes`, but works only as fast as the chunks are read. */
export function serializeToChunks(
	value: unknown,
	parameters?: HostParameters,
	settings?: SerializeSettings,
): Iterable<Bytes> {
	return serializeTo(toChunks, value, parameters, settings);
}
