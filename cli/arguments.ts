import { parseArgs } from 'node:util';
import { messageOf } from '../src/errors.js';
import { isOneCharacter } from '../src/model/characters.js';

export const HELP = `Usage: fontoxpath-serialize [options] [FILE... | -]

Runs an XQuery on each XML, HTML, JSON, JSON Lines, CSV or text file, or with - on standard input,
and writes the result. The query may read any local file. With no query, it reformats the input.

  -e, --expression TEXT     the query
  -q, --query FILE          read the query from a file
  -p, --param NAME=VALUE    a serialization parameter; overrides what the query declares
      --var NAME=VALUE      a variable for the query, as xs:untypedAtomic
      --ns PREFIX=URI       a namespace for the query; =URI sets the default one
      --input FORMAT        xml, html, json, jsonc, jsonl, csv or text (default: by name and content)
      --encoding LABEL      the encoding of the input, such as windows-1252
      --csv NAME=VALUE      for --input csv: header=no, separator=; or quote-character= for none
      --external-entities   read the local files of external DTDs and entities
      --each NAME           stream the XML elements of that name, or the JSON arrays under that key
      --slurp               run the query once, on an array of all records or files
      --lines               write each item as a line of plain text
  -o, --output FILE         write to a file, which changes only if all goes well
      --in-place            write each result to the file that it comes from
      --exit-status         exit with 3 if there is no result other than false
      --limit NAME=NUMBER   set depth, resourceBytes, entityExpansion, resultLength or milliseconds
      --spec 3.1|4.0        whose rule holds where the two conflict (default: 3.1)
  -h, --help                show this text
      --version             show the version

Examples:
  fontoxpath-serialize -p indent=yes --in-place book.xml data.json
  fontoxpath-serialize -e '//a/@href' --lines page.html
  fontoxpath-serialize -e 'replace value of node /*/*:version with "2.0"' --in-place pom.xml
  fontoxpath-serialize -e '[?id, ?total]' -p method=csv orders.jsonl

Exit status: 0 on success, 1 on an error, 2 on wrong usage, 3 by --exit-status.
`;

export const STANDARD_INPUT = '-';
const FORMATS = ['xml', 'html', 'json', 'jsonc', 'jsonl', 'csv', 'text'] as const;
export type Format = (typeof FORMATS)[number];

export class UsageError extends Error {}

export interface CsvSettings {
	readonly hasHeader: boolean;
	/** By default it is found. */
	readonly separator: string | undefined;
	/** Empty if nothing is quoted. */
	readonly quote: string;
}

export interface Command {
	readonly action: 'run' | 'help' | 'version';
	readonly expression: string | undefined;
	readonly queryFile: string | undefined;
	readonly inputFiles: readonly string[];
	readonly format: Format | undefined;
	readonly encoding: string | undefined;
	readonly csv: CsvSettings;
	readonly externalEntities: boolean;
	readonly recordName: string | undefined;
	readonly setsExitStatus: boolean;
	readonly slurps: boolean;
	readonly writesLines: boolean;
	readonly outputFile: string | undefined;
	readonly isInPlace: boolean;
	readonly spec: '3.1' | '4.0';
	readonly parameters: Readonly<Record<string, string>>;
	readonly variables: ReadonlyMap<string, string>;
	readonly namespaces: ReadonlyMap<string, string>;
	readonly limits: Readonly<Record<string, number>>;
}

const repeatable = { type: 'string', multiple: true } as const;
const flag = { type: 'boolean' } as const;

const OPTIONS = {
	expression: { ...repeatable, short: 'e' },
	query: { ...repeatable, short: 'q' },
	param: { ...repeatable, short: 'p' },
	var: repeatable,
	ns: repeatable,
	input: repeatable,
	encoding: repeatable,
	csv: repeatable,
	'external-entities': flag,
	each: repeatable,
	'exit-status': flag,
	slurp: flag,
	lines: flag,
	limit: repeatable,
	spec: repeatable,
	output: { ...repeatable, short: 'o' },
	'in-place': flag,
	help: { ...flag, short: 'h' },
	version: flag,
} as const;

function atMostOne(values: readonly string[] | undefined, what: string): string | undefined {
	if (values !== undefined && values.length > 1) throw new UsageError(`Give only one ${what}`);
	return values?.[0];
}

function oneOf<Word extends string>(
	values: readonly string[] | undefined,
	name: string,
	words: readonly Word[],
): Word | undefined {
	const given = atMostOne(values, name);
	const word = words.find((known) => known === given);
	if (word === given) return word;
	throw new UsageError(
		`${name} takes ${words.slice(0, -1).join(', ')} or ${words.at(-1)}, not "${given}"`,
	);
}

/** A later assignment to a name replaces an earlier one. */
function assignments(texts: readonly string[] | undefined, name: string): [string, string][] {
	const form = name === '--ns' ? /^([^=]*)=(.*)$/s : /^((?:Q?\{[^}]*\})?[^=]+)=(.*)$/s;
	return (texts ?? []).map((text) => {
		const match = form.exec(text);
		if (match === null) throw new UsageError(`${name} takes NAME=VALUE, not "${text}"`);
		return [match[1], match[2]];
	});
}

function csvSettings(given: Readonly<Record<string, string>>): CsvSettings {
	const { header = 'yes', separator: named, 'quote-character': quote = '"', ...others } = given;
	const [unknown] = Object.keys(others);
	if (unknown !== undefined)
		throw new UsageError(`--csv sets header, separator or quote-character, not "${unknown}"`);
	const separator = named === '\\t' || named === 'tab' ? '\t' : named;
	for (const one of [separator ?? ',', quote || '"']) {
		if (!isOneCharacter(one) || /[\r\n]/.test(one) || quote === separator) {
			throw new UsageError(
				'--csv takes two different characters as the separator and the quote-character',
			);
		}
	}
	const word = oneOf([header], '--csv header', ['yes', 'true', 'no', 'false']);
	return { hasHeader: word === 'yes' || word === 'true', separator, quote };
}

/** Whoever says how to indent wants it done. */
function withIndent(parameters: Record<string, string>): Record<string, string> {
	const saysHow = Object.keys(parameters).some((name) =>
		/(?:^|[:}])indent-(?:spaces|unit|attributes)$/.test(name),
	);
	return saysHow ? { indent: 'yes', ...parameters } : parameters;
}

function parse(
	args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
	try {
		return parseArgs({ args, options: OPTIONS, allowPositionals: true });
	} catch (error) {
		throw new UsageError(messageOf(error).replace(/\. To specify a positional.*|\.$/s, ''));
	}
}

function checkCombination({
	inputFiles,
	isInPlace,
	outputFile,
	slurps,
	writesLines,
	parameters,
	recordName,
	format,
}: Command): void {
	if (recordName !== undefined && isInPlace) {
		throw new UsageError(
			'--each cannot go with --in-place, since it writes only the results for the records',
		);
	}
	if (recordName !== undefined && !/^(?:xml|json[cl]?)$/.test(format ?? 'xml'))
		throw new UsageError('--each reads XML or JSON');
	if (isInPlace && (inputFiles.length === 0 || inputFiles.includes(STANDARD_INPUT))) {
		throw new UsageError('--in-place needs files, and not standard input');
	}
	if (isInPlace && (outputFile !== undefined || slurps))
		throw new UsageError('--in-place cannot go with -o or --slurp');
	if (writesLines && (parameters.method ?? 'text') !== 'text')
		throw new UsageError('--lines writes text, so it takes no method');
	if (inputFiles.filter((path) => path === STANDARD_INPUT).length > 1)
		throw new UsageError('Give - only once');
}

export function parseCommand(args: string[]): Command {
	const { values, positionals } = parse(args);
	const query = atMostOne(
		[...(values.expression ?? []), ...(values.query ?? [])],
		'query, with -e or -q',
	);
	const action = (['help', 'version'] as const).find((name) => values[name]) ?? 'run';
	// With no query, or with a word on what its input is, the command is a filter.
	const isFilter =
		positionals.length === 0 &&
		!values['in-place'] &&
		(query === undefined || values.input || values.encoding || values.slurp || values.each);
	if (values.csv && values.input?.[0] !== 'csv') throw new UsageError('--csv needs --input csv');
	if (action === 'run' && isFilter && process.stdin.isTTY)
		throw new UsageError('Give an input file, or a query with -e or -q');
	const command: Command = {
		action,
		expression: values.expression?.[0],
		queryFile: values.query?.[0],
		inputFiles: isFilter ? [STANDARD_INPUT] : positionals,
		format: oneOf(values.input, '--input', FORMATS),
		encoding: atMostOne(values.encoding, 'encoding'),
		csv: csvSettings(Object.fromEntries(assignments(values.csv, '--csv'))),
		externalEntities: values['external-entities'] ?? false,
		recordName: atMostOne(values.each, '--each'),
		setsExitStatus: values['exit-status'] ?? false,
		slurps: values.slurp ?? false,
		writesLines: values.lines ?? false,
		outputFile: atMostOne(values.output, 'output file'),
		isInPlace: values['in-place'] ?? false,
		spec: oneOf(values.spec, '--spec', ['3.1', '4.0']) ?? '3.1',
		parameters: withIndent(Object.fromEntries(assignments(values.param, '-p'))),
		variables: new Map(
			assignments(values.var, '--var').map(([name, value]) => [name.replace(/^\{/, 'Q{'), value]),
		),
		namespaces: new Map(assignments(values.ns, '--ns')),
		limits: Object.fromEntries(
			assignments(values.limit, '--limit').map(([name, value]) => [
				name,
				Number(value || Number.NaN),
			]),
		),
	};
	checkCombination(command);
	return command;
}
