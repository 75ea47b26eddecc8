// The functions of regular expressions, in the draft's dialect, where a match may be empty.

import { mapTurns } from '../functions/context/call-context.js';
import { mapOf } from '../functions/standard/containers/map-builder.js';
import { analyzeString } from '../functions/standard/regex/analyze-string.js';
import { compileRegex, type Regex } from '../functions/standard/regex/compile.js';
import {
	requireRoomForMatches,
	split,
	translateReplacement,
} from '../functions/standard/regex/functions.js';
import { stringOf } from '../functions/standard/strings.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import type { RunContext } from '../query/runtime/run-context.js';
import { tokenize } from '../src/model/characters.js';
import { asOptionalString } from '../src/model/conversion.js';
import {
	type Atomic,
	FunctionItem,
	type Item,
	integer,
	itemsOf,
	type MapItem,
	toValue,
	untyped,
	type Value,
} from '../src/model/items.js';
import { asCallable, callWith, isCallable } from '../src/model/lookup.js';
import { push, type Sequence } from '../src/model/sequences.js';
import { functionItem } from './function-items.js';
import { position } from './higher-order.js';
import { entries } from './records.js';

/** Without flags, JavaScript's dialect is read too, as in 3.1. */
const cutter = (pattern: string, flags: string | undefined): Regex =>
	compileRegex(pattern, flags ?? '', flags === undefined, true);
const strict = (pattern: string, flags = ''): Regex => compileRegex(pattern, flags, false, true);

function groupsOf(match: readonly (string | undefined)[], { names }: Regex): MapItem {
	return mapOf(
		match.flatMap((text, group): [Atomic, Value][] =>
			group === 0 || text === undefined ? [] : [[names[group] ?? integer(group), untyped(text)]],
		),
	);
}

function replace(
	text: string,
	regex: Regex,
	replacement: Item,
	isLiteral: boolean,
	context: RunContext,
): string {
	requireRoomForMatches(text, regex, context);
	if (!isCallable(replacement)) {
		const written = stringOf(replacement);
		const numbered = written.replace(/\\[\\$]|\$<([^>]*)>/g, (part, name) =>
			regex.names.includes(name) && name ? `$${regex.names.indexOf(name)}` : part,
		);
		return text.replace(
			regex.pattern,
			isLiteral
				? written.replaceAll('$', '$$$$')
				: translateReplacement(numbered, regex.parents.length - 1),
		);
	}
	const matches = [...text.matchAll(regex.pattern)];
	const endOf = (at: number): number => (at < 0 ? 0 : matches[at].index + matches[at][0].length);
	const parts = mapTurns(matches, context, (match, at) => {
		const result = callWith(replacement, [
			untyped(match[0]),
			groupsOf(match, regex),
		]) as Item | null;
		return text.slice(endOf(at - 1), match.index) + stringOf(result ?? undefined);
	});
	return parts.join('') + text.slice(endOf(matches.length - 1));
}

function tokens(text: string, regex: Regex, context: RunContext): Sequence {
	requireRoomForMatches(text, regex, context);
	return text === '' ? null : toValue(split(text, regex));
}

function segments(text: string, regex: Regex): Sequence {
	const countBetween = (from: number, to: number): number => [...text.slice(from, to)].length;
	let [offset, count] = [0, 0];
	const found: Item[] = [];
	for (const match of text.matchAll(new RegExp(regex.pattern, `d${regex.pattern.flags}`))) {
		count += countBetween(offset, match.index);
		offset = match.index;
		const groups = Array.from(match.indices ?? []).flatMap((span, group): [Atomic, Value][] => {
			if (group === 0 || span === undefined) return [];
			const name = regex.names[group];
			return [
				[
					name ?? integer(group),
					entries({
						value: match[group],
						position: position(count + countBetween(offset, span[0])),
						nr: integer(group),
						name: name ?? null,
					}),
				],
			];
		});
		push(found, entries({ substring: match[0], position: position(count), groups: mapOf(groups) }));
	}
	return toValue(found);
}

function compiled(pattern: string, flags: string, context: RunContext): MapItem {
	const regex = strict(pattern, flags);
	const textOf = (value: Value): string =>
		asOptionalString(itemsOf(value), 'The argument $value') ?? '';
	const replacementOf = (value: Value): Item => {
		if (!(value instanceof FunctionItem))
			return asOptionalString(itemsOf(value), 'The argument $replacement') ?? '';
		const callee = asCallable(value, Math.min(value.arity, 2), 'The argument $replacement');
		return functionItem(2, (...args) => callWith(callee, args.slice(0, value.arity)));
	};
	return entries({
		pattern,
		flags,
		matches: functionItem(1, (value) => textOf(value).search(regex.pattern) >= 0),
		tokenize: functionItem(1, (value) => tokens(textOf(value), regex, context)),
		replace: functionItem(2, (value, replacement) =>
			replace(textOf(value), regex, replacementOf(replacement), flags.includes('q'), context),
		),
		'analyze-string': functionItem(1, (value) =>
			context.build(analyzeString(textOf(value), regex)),
		),
		'matching-segments': functionItem(1, (value) => segments(textOf(value), regex)),
	});
}

const PATTERN = '$value as xs:string?, $pattern as xs:string';
const FLAGS = '$flags as xs:string? := ()';
const REPLACEMENT =
	'(xs:string | function(xs:untypedAtomic, map((xs:integer | xs:string), xs:untypedAtomic)) as item()?)?';

export const REGEX_FUNCTIONS: readonly LibraryFunction[] = [
	define(`matches(${PATTERN}, ${FLAGS}) as xs:boolean`, {
		run: (text = '', pattern, flags) => text.search(strict(pattern, flags).pattern) >= 0,
	}),
	define(`replace(${PATTERN}, $replacement as ${REPLACEMENT} := (), ${FLAGS}) as xs:string`, {
		callsOptions: true,
		run: (text = '', pattern, replacement = '', flags, context) =>
			replace(text, cutter(pattern, flags), replacement, flags?.includes('q') ?? false, context),
	}),
	define(`tokenize(${PATTERN}? := (), ${FLAGS}) as xs:string*`, {
		run: (text = '', pattern, flags, context) =>
			pattern === undefined
				? toValue(tokenize(text))
				: tokens(text, cutter(pattern, flags), context),
	}),
	define(`analyze-string(${PATTERN}, ${FLAGS}) as element(fn:analyze-string-result)`, {
		run: (text = '', pattern, flags, context) =>
			context.build(analyzeString(text, strict(pattern, flags))),
	}),
	define(`matching-segments(${PATTERN}, ${FLAGS}) as fn:matching-segment-record*`, {
		run: (text = '', pattern, flags) => segments(text, strict(pattern, flags)),
	}),
	define(`regex($pattern as xs:string, ${FLAGS}) as fn:compiled-regex-record`, {
		run: (pattern, flags = '', context) => compiled(pattern, flags, context),
	}),
];
