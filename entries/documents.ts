/// <reference lib="es2018.asyncgenerator" preserve="true" />

export {
	edit,
	editRecords,
	type InputsOptions,
	records,
	reformat,
	type Summary,
	serializeInputs,
	serializeRecords,
} from '../documents/index.js';
export type { AdviceTopic } from '../documents/notices.js';
export type { CsvOptions, DocumentOptions, Format, Input } from '../documents/options.js';
export type { NamedInput } from '../documents/reading.js';
export { formatMessage, type Message } from '../query/messages.js';
export { traceLines } from '../query/trace-lines.js';
export { XPathError } from '../src/errors.js';
