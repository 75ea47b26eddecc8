// The functions that read the focus or the run (Functions and Operators, 15), and fn:trace.

import { IMPLICIT_TIMEZONE } from '../../functions/standard/dates/functions.js';
import { atInstant, dateOrTime } from '../../functions/values/calendar.js';
import { castToString } from '../../functions/values/cast.js';
import { ownType } from '../../functions/values/hierarchy.js';
import { serializeItems } from '../../src/methods/index.js';
import { ArrayItem, type Item, isAtomic, MapItem } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { listOf } from '../../src/model/sequences.js';
import { toText } from '../../src/output/destinations.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import { compileCount } from '../compiler/focus.js';
import { JsonNode } from '../json-nodes/node.js';
import { QueryNode } from '../nodes/node.js';
import type { Plan } from '../plans/plan.js';
import type { Frame, Run } from '../runtime/run.js';
import { runOf } from '../runtime/run.js';
import { NODE_KINDS } from '../types/matching.js';
import type { WrittenCall } from './define.js';
import { define, type LibraryFunction } from './define.js';
import { randomGenerator } from './random.js';

function clock(type: string, returns = type): LibraryFunction {
	return define(`current-${type}() as xs:${returns}`, {
		run({ run }) {
			const { time } = run.surroundings.moment;
			const fraction = String(1000 + (time % 1000))
				.slice(1)
				.replace(/0+$/, '');

			return dateOrTime(
				atInstant(Math.floor(time / 1000), fraction, 0),
				type,
				returns === type ? undefined : returns,
			);
		},
	});
}

export function typeNameOf(item: Item): string {
	if (item instanceof JsonNode) return 'jnode()';
	if (isAtomic(item)) return `xs:${ownType(item)}`;
	if (item instanceof QueryNode)
		return `${Object.entries(NODE_KINDS).find(([, kind]) => kind === item.kind)?.[0]}()`;
	return item instanceof MapItem
		? 'map(*)'
		: item instanceof ArrayItem
			? 'array(*)'
			: 'function(*)';
}

function adaptive(items: readonly Item[], { environment }: Run): string {
	const options = resolveOptions({ method: 'adaptive', 'item-separator': ', ' }, environment);
	return items.length === 0 ? '()' : toText(() => serializeItems(items, options), options);
}

/** In the form that fontoxpath gives its messages. */
function traceLine(item: Item, run: Run): string {
	const { surroundings } = run;
	const byHost = item instanceof QueryNode ? surroundings.textOf(item) : undefined;
	const text = isAtomic(item) ? castToString(item) : (byHost ?? adaptive([item], run));
	return `{type: ${typeNameOf(item)}, value: ${text}}\n`;
}

function sending(
	kind: 'trace' | 'message',
	{ args, site }: WrittenCall<[Sequence, string | undefined]>,
): Plan {
	const [readInput, readLabel] = args();
	const evaluate = site.guard((frame: Frame) => {
		const [run, input, label] = [runOf(frame), readInput(frame), readLabel(frame)];
		const { surroundings } = run;
		const items = listOf(input);
		run.effects++;
		if (kind === 'trace' && surroundings.logger)
			surroundings.logger(items.map((item) => traceLine(item, run)).join('') + (label ?? ''));
		else surroundings.send({ kind, text: adaptive(items, run), label, place: site.place });
		return kind === 'trace' ? input : null;
	});
	return { evaluate };
}

export const CONTEXT_FUNCTIONS: readonly LibraryFunction[] = [
	define('position() as xs:integer', {
		compile: ({ scope, site }) => compileCount('position', scope, site),
	}),
	define('last() as xs:integer', {
		compile: ({ scope, site }) => compileCount('size', scope, site),
	}),
	clock('dateTime', 'dateTimeStamp'),
	clock('date'),
	clock('time'),
	define('implicit-timezone() as xs:dayTimeDuration', { run: () => IMPLICIT_TIMEZONE }),
	define('random-number-generator($seed as xs:anyAtomicType? := ()) as map(xs:string, item())', {
		run: (seed, { run }) => randomGenerator(castToString(seed ?? run.surroundings.moment.seed)),
	}),
	define('trace($input as item()*, $label as xs:string := ()) as item()*', {
		hasEffect: true,
		compile: (call) => sending('trace', call),
	}),
	define('message($input as item()*, $label as xs:string? := ()) as empty-sequence()', {
		hasEffect: true,
		compile: (call) => sending('message', call),
	}),
];
