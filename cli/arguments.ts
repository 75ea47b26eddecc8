import { parseArgs } from 'node:util';
import { messageOf } from '../src/errors.js';

export const HELP = `Usage: fontoxpath-serialize [options] [INPUT.xml | -]

Runs an XQuery on an XML file, or with - on standard input, and writes the serialized result.
The query may read any local file, with json-doc or unparsed-text.

  -e, --expression TEXT     the query (default: .)
  -q, --query FILE          read the query from a file
  -p, --param NAME=VALUE    a serialization parameter; overrides what the query declares
      --var NAME=VALUE      a variable for the query, as xs:untypedAtomic
      --limit NAME=NUMBER   change the limit depth, resourceBytes, entityExpansion or resultLength
      --spec 3.1|4.0        whose rule holds where the two conflict (default: 3.1)
  -o, --output FILE         write to a file, which is replaced only if all goes well
  -h, --help                show this text
      --version             show the version

Examples:
  fontoxpath-serialize -p indent=yes book.xml
  fontoxpath-serialize -e "json-doc('data.json')" -p method=json -p indent=yes

Exit status: 0 on success, 1 on an error, 2 on wrong usage.
`;

export class UsageError extends Error {}

export interface Command {
	readonly action: 'run' | 'help' | 'version';
	readonly expression: string | undefined;
	readonly queryFile: string | undefined;
	readonly inputFile: string | undefined;
	readonly outputFile: string | undefined;
	readonly spec: '3.1' | '4.0';
	readonly parameters: Readonly<Record<string, string>>;
	readonly variables: Readonly<Record<string, string>>;
	readonly limits: Readonly<Record<string, number>>;
}

const repeatable = { type: 'string', multiple: true } as const;

const OPTIONS = {
	expression: { ...repeatable, short: 'e' },
	query: { ...repeatable, short: 'q' },
	param: { ...repeatable, short: 'p' },
	var: repeatable,
	limit: repeatable,
	spec: repeatable,
	output: { ...repeatable, short: 'o' },
	help: { type: 'boolean', short: 'h' },
	version: { type: 'boolean' },
} as const;

function atMostOne(values: readonly string[] | undefined, what: string): string | undefined {
	if (values !== undefined && values.length > 1) throw new UsageError(`Give only one ${what}`);
	return values?.[0];
}

/** A later assignment to a name replaces an earlier one. */
function assignments(texts: readonly string[] | undefined, flag: string): [string, string][] {
	return (texts ?? []).map((text) => {
		const match = /^((?:Q?\{[^}]*\})?[^=]+)=(.*)$/s.exec(text);
		if (match === null) throw new UsageError(`${flag} takes NAME=VALUE, not "${text}"`);
		return [match[1], match[2]];
	});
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

export function parseCommand(args: string[]): Command {
	const { values, positionals } = parse(args);
	atMostOne([...(values.expression ?? []), ...(values.query ?? [])], 'query, with -e or -q');
	const spec = atMostOne(values.spec, '--spec') ?? '3.1';
	if (spec !== '3.1' && spec !== '4.0') {
		throw new UsageError(`--spec takes 3.1 or 4.0, not "${spec}"`);
	}
	return {
		action: (['help', 'version'] as const).find((flag) => values[flag]) ?? 'run',
		expression: values.expression?.[0],
		queryFile: values.query?.[0],
		inputFile: atMostOne(positionals, 'input file'),
		outputFile: atMostOne(values.output, 'output file'),
		spec,
		parameters: Object.fromEntries(assignments(values.param, '-p')),
		variables: Object.fromEntries(assignments(values.var, '--var')),
		limits: Object.fromEntries(
			assignments(values.limit, '--limit').map(([name, value]) => [
				name,
				Number(value || Number.NaN),
			]),
		),
	};
}
