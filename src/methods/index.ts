import type { Item } from '../model/items.js';
import { Output, type Piece } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import { writeAdaptive } from './adaptive.js';
import { writeCsv } from './csv.js';
import { writeJson } from './json.js';
import { writeMarkup } from './markup.js';

const METHODS = {
	xml: writeMarkup,
	xhtml: writeMarkup,
	html: writeMarkup,
	text: writeMarkup,
	json: writeJson,
	adaptive: writeAdaptive,
	csv: writeCsv,
};

/** Serializes a sequence, lazily: nothing is read or written until a piece is asked for. */
export function serializeItems(items: Iterable<Item>, options: OutputOptions): Iterable<Piece> {
	const output = new Output();
	return output.drive(METHODS[options.method](items, options, output));
}
