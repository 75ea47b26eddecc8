// JSON is written again from its events, so numbers, escapes and repeated keys stay as they are.

import { JsonEmitter } from '../../src/json/emitter.js';
import type { PieceSource } from '../../src/output/destinations.js';
import { Output } from '../../src/output/output.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import { type JsonText, sendJson } from '../input/json.js';

/** These need the values, and not only their text. */
const NEEDING_VALUES = ['canonical', 'property-order', 'normalization-form'] as const;

export function canReformatJson(given: ParameterValues): boolean {
	return (given.method ?? 'json') === 'json' && !NEEDING_VALUES.some((name) => name in given);
}

/** Writes the texts as lines, or as the members of one array. `ending` follows each line. */
export function reformatJson(
	texts: Iterable<JsonText>,
	asArray: boolean,
	ending: string,
): PieceSource {
	return (options) => {
		const output = new Output();
		const emitter = new JsonEmitter(options, output);
		function* write(): Generator<void> {
			if (asArray) emitter.startArray();
			for (const json of texts) {
				sendJson(json, options.limits.depth, true, emitter);
				if (!asArray) emitter.nextLine(ending);
				if (output.isFull) yield;
			}
			if (!asArray) return;
			emitter.endArray();
			emitter.nextLine(ending);
		}
		return output.drive(write());
	};
}
