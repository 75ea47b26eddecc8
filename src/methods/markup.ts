import { createPipeline } from '../markup/pipeline.js';
import { sendDocument } from '../markup/sequence-normalization.js';
import type { Item } from '../model/items.js';
import type { Output, Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';

/** The xml, xhtml, html and text methods. */
export function writeMarkup(items: Iterable<Item>, options: OutputOptions, output: Output): Steps {
	return sendDocument(items, createPipeline(options, output), options, output);
}
