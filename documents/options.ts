import type { QueryOptions } from '../query/options.js';
import { XPathError } from '../src/errors.js';
import { isOneCharacter } from '../src/model/characters.js';
import type { SerializationParameters } from '../src/parameters/table.js';
import type { AdviceTopic } from './notices.js';

export const FORMATS = ['xml', 'html', 'json', 'jsonc', 'jsonl', 'csv', 'text'] as const;
export type Format = (typeof FORMATS)[number];

export type Chunk = string | Uint8Array;

/** Such as a Node or a web stream. A chunk may be used again once the next is asked for. */
export type Input = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Chunk>;

/** What is known of one input. */
export interface InputOptions {
	/** For messages and `$input-file`, and to choose the format. */
	name?: string;
	/** Its absolute URI, which is then its `document-uri` and its base URI. */
	uri?: string;
	/** Its length in bytes, if that is known ahead. */
	size?: number;
}

export interface CsvOptions {
	/** Whether the first row names the columns. Default: true. */
	header?: boolean | 'yes' | 'no' | 'true' | 'false';
	/** One character, or `tab`. By default it is found. */
	separator?: string;
	/** Empty if nothing is quoted. */
	'quote-character'?: string;
}

export interface DocumentOptions
	extends Omit<QueryOptions, 'contextItem' | 'engine'>,
		InputOptions {
	/** By default it is told from the name and the content. */
	format?: Format;
	/** The records are the XML elements of this name, or the members of the JSON arrays under this key. */
	each?: string;
	/** The records are the values of the JSON objects under this key. */
	eachValue?: string;
	/** That of the input's bytes. By default it is found. */
	encoding?: string;
	csv?: CsvOptions;
	/** Each item is written as a line of plain text. */
	lines?: boolean;
	/** Variables whose values are xs:untypedAtomic, as text from a user is. */
	textVariables?: Readonly<Record<string, string>>;
	signal?: AbortSignal;
	/** Words the advice in errors and warnings for your own users. Undefined leaves ours. */
	advise?: (topic: AdviceTopic, subject: string) => string | undefined;
	/** A function is called only if the query needs the engine, which then has nothing registered. */
	engine?: QueryOptions['engine'] | (() => NonNullable<QueryOptions['engine']>);
}

export interface CsvSettings {
	readonly hasHeader: boolean;
	readonly separator: string | undefined;
	readonly quote: string;
}

function wrongOption(problem: string): XPathError {
	return new XPathError('XPTY0004', `The option ${problem}.`);
}

export function csvSettings(given: CsvOptions = {}): CsvSettings {
	const { header = true, separator: named, 'quote-character': quote = '"', ...others } = given;
	const [unknown] = Object.keys(others);
	if (unknown !== undefined)
		throw wrongOption(`csv sets header, separator or quote-character, not "${unknown}"`);
	const separator = named === '\\t' || named === 'tab' ? '\t' : named;
	const isFit = (one: string): boolean =>
		typeof one === 'string' && isOneCharacter(one) && !/[\r\n]/.test(one);
	if (!isFit(separator ?? ',') || !isFit(quote || '"') || quote === separator)
		throw wrongOption(
			'csv takes two different characters as the separator and the quote-character',
		);
	if (!/^(?:yes|true|no|false)$/.test(String(header)))
		throw wrongOption(`csv header takes yes, true, no or false, not "${header}"`);
	return { hasHeader: /yes|true/.test(String(header)), separator, quote };
}

/** Checks those that are this layer's, and gives those that are a query's. */
export function queryOptionsOf(options: DocumentOptions): QueryOptions {
	const {
		name,
		uri,
		size,
		format,
		each,
		eachValue,
		encoding,
		csv,
		lines,
		textVariables,
		signal,
		advise,
		engine,
		...others
	} = options;
	for (const [key, value] of Object.entries({ name, uri, each, eachValue, encoding }))
		if (typeof (value ?? '') !== 'string') throw wrongOption(`${key} must be a string`);
	if (format !== undefined && !FORMATS.includes(format))
		throw wrongOption(`format takes ${FORMATS.join(', ')}, not "${format}"`);
	if (each !== undefined && eachValue !== undefined)
		throw wrongOption('each cannot go with eachValue');
	if (csv !== undefined && format !== 'csv') throw wrongOption("csv needs format: 'csv'");
	if (
		lines &&
		(others.parameters as SerializationParameters | undefined)?.method?.match(/^(?!text$)/)
	)
		throw wrongOption('lines writes text, so it takes no method');
	if ('contextItem' in others)
		throw wrongOption('contextItem has no place here: the input is the context item');
	return { ...others, engine: typeof engine === 'function' ? undefined : engine };
}
