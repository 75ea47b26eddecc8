import { existsSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { CsvOptions, Format } from '../entries/documents.node.js';

export const STANDARD_INPUT = '-';
const FORMATS: readonly Format[] = ['xml', 'html', 'json', 'jsonc', 'jsonl', 'csv', 'text'];

export class UsageError extends Error {}

export interface Command {
	readonly action: 'run' | 'help' | 'version';
	readonly expression: string | undefined;
	readonly queryFile: string | undefined;
	readonly inputFiles: readonly string[];
	readonly format: Format | undefined;
	readonly encoding: string | undefined;
	readonly csv: CsvOptions | undefined;
	readonly externalEntities: boolean;
	readonly each: string | undefined;
	readonly eachValue: string | undefined;
	readonly showsDiff: boolean;
	readonly debugs: boolean;
	readonly setsExitStatus: boolean;
	readonly slurps: boolean;
	readonly writesLines: boolean;
	readonly outputFile: string | undefined;
	/** In place of `outputFile`. */
	readonly outputFolder: string | undefined;
	readonly writableFolders: readonly string[];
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
	'each-value': repeatable,
	diff: flag,
	debug: flag,
	'exit-status': flag,
	slurp: flag,
	lines: flag,
	limit: repeatable,
	spec: repeatable,
	output: { ...repeatable, short: 'o' },
	'allow-write': repeatable,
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

function csvOptions(given: Readonly<Record<string, string>>): CsvOptions {
	const { header = 'yes', separator: named, 'quote-character': quote = '"', ...others } = given;
	const [unknown] = Object.keys(others);
	if (unknown !== undefined)
		throw new UsageError(`--csv sets header, separator or quote-character, not "${unknown}"`);
	const separator = named === '\\t' || named === 'tab' ? '\t' : named;
	for (const one of [separator ?? ',', quote || '"']) {
		if (!/^[^\r\n]$/u.test(one) || quote === separator) {
			throw new UsageError(
				'--csv takes two different characters as the separator and the quote-character',
			);
		}
	}
	return {
		header: oneOf([header], '--csv header', ['yes', 'true', 'no', 'false']),
		separator,
		'quote-character': quote,
	};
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
		throw new UsageError((error as Error).message.replace(/\. To specify a positional.*|\.$/s, ''));
	}
}

function checkCombination({
	inputFiles,
	isInPlace,
	outputFile,
	outputFolder,
	writableFolders,
	slurps,
	writesLines,
	parameters,
	each,
	eachValue,
	showsDiff,
	format,
}: Command): void {
	if (each !== undefined && eachValue !== undefined)
		throw new UsageError('--each cannot go with --each-value');
	if (each !== undefined && !/^(?:xml|json[cl]?)$/.test(format ?? 'xml'))
		throw new UsageError('--each reads XML or JSON');
	if (eachValue !== undefined && !/^json[cl]?$/.test(format ?? 'json'))
		throw new UsageError('--each-value reads JSON');
	if (showsDiff && !isInPlace) throw new UsageError('--diff needs --in-place');
	if (isInPlace && (inputFiles.length === 0 || inputFiles.includes(STANDARD_INPUT))) {
		throw new UsageError('--in-place needs files, and not standard input');
	}
	if (isInPlace && ((outputFile ?? outputFolder) !== undefined || slurps))
		throw new UsageError('--in-place cannot go with -o or --slurp');
	if (
		outputFolder !== undefined &&
		(inputFiles.length === 0 || inputFiles.includes(STANDARD_INPUT) || slurps)
	)
		throw new UsageError(
			`-o ${outputFolder} is a folder, which gets a result for each input file; it needs files, and cannot go with --slurp`,
		);
	if (writableFolders.includes('')) throw new UsageError('--allow-write needs a folder');
	if (showsDiff && writableFolders.length > 0)
		throw new UsageError('--diff writes nothing, so it cannot go with --allow-write');
	if (writesLines && (parameters.method ?? 'text') !== 'text')
		throw new UsageError('--lines writes text, so it takes no method');
	if (inputFiles.filter((path) => path === STANDARD_INPUT).length > 1)
		throw new UsageError('Give - only once');
}

function isFolder(path: string): boolean {
	return /[/\\]$/.test(path) || (path !== '-' && existsSync(path) && statSync(path).isDirectory());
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
		(query === undefined ||
			values.input ||
			values.encoding ||
			values.slurp ||
			values.each ||
			values['each-value']);
	if (values.csv && values.input?.[0] !== 'csv') throw new UsageError('--csv needs --input csv');
	if (action === 'run' && isFilter && process.stdin.isTTY)
		throw new UsageError('Give an input file, or a query with -e or -q');
	const output = atMostOne(values.output, 'output file');
	const goesToFolder = output !== undefined && isFolder(output);
	const command: Command = {
		action,
		expression: values.expression?.[0],
		queryFile: values.query?.[0],
		inputFiles: isFilter ? [STANDARD_INPUT] : positionals,
		format: oneOf(values.input, '--input', FORMATS),
		encoding: atMostOne(values.encoding, 'encoding'),
		csv: values.csv && csvOptions(Object.fromEntries(assignments(values.csv, '--csv'))),
		externalEntities: values['external-entities'] ?? false,
		each: atMostOne(values.each, '--each'),
		eachValue: atMostOne(values['each-value'], '--each-value'),
		showsDiff: values.diff ?? false,
		debugs: values.debug ?? false,
		setsExitStatus: values['exit-status'] ?? false,
		slurps: values.slurp ?? false,
		writesLines: values.lines ?? false,
		outputFile: goesToFolder ? undefined : output,
		outputFolder: goesToFolder ? output : undefined,
		writableFolders: values['allow-write'] ?? [],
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
