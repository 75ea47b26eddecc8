// The functions that read the focus or the run (Functions and Operators, 15), and fn:trace.

import { IMPLICIT_TIMEZONE } from '../../functions/standard/dates/functions.js';
import { STRING } from '../../functions/standard/parameters.js';
import { atInstant, dateOrTime } from '../../functions/values/calendar.js';
import { castToString } from '../../functions/values/cast.js';
import { ownType } from '../../functions/values/hierarchy.js';
import { serializeItems } from '../../src/methods/index.js';
import { ArrayItem, type Item, isAtomic, MapItem } from '../../src/model/items.js';
import { listOf, plainValue } from '../../src/model/sequences.js';
import { toText } from '../../src/output/destinations.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import { compileCount } from '../compiler/focus.js';
import { QueryNode } from '../nodes/node.js';
import { constant } from '../plans/plan.js';
import { singleAtomic } from '../runtime/atomization.js';
import { type Frame, type Run, runOf } from '../runtime/run.js';
import { NODE_KINDS } from '../types/matching.js';
import { builtIn, type LibraryFunction } from './callee.js';
import { randomGenerator } from './random.js';

function clock(type: string): LibraryFunction {
	return builtIn(`current-${type}() as ${type}`, () => ({
		evaluate(frame) {
			const { time } = runOf(frame).surroundings.moment;
			const fraction = String(1000 + (time % 1000))
				.slice(1)
				.replace(/0+$/, '');
			const subtype = type === 'dateTime' ? 'dateTimeStamp' : undefined;
			return dateOrTime(atInstant(Math.floor(time / 1000), fraction, 0), type, subtype);
		},
	}));
}

function typeNameOf(item: Item): string {
	if (isAtomic(item)) return `xs:${ownType(item)}`;
	if (item instanceof QueryNode)
		return `${Object.entries(NODE_KINDS).find(([, kind]) => kind === item.kind)?.[0]}()`;
	return item instanceof MapItem
		? 'map(*)'
		: item instanceof ArrayItem
			? 'array(*)'
			: 'function(*)';
}

/** In the form that fontoxpath gives its messages. */
function traceLine(item: Item, { environment, surroundings }: Run): string {
	const options = resolveOptions({ method: 'adaptive' }, environment);
	const byHost = item instanceof QueryNode ? surroundings.textOf(item) : undefined;
	const text = isAtomic(item)
		? castToString(item)
		: (byHost ?? toText(() => serializeItems([item], options), options));
	return `{type: ${typeNameOf(item)}, value: ${text}}\n`;
}

export const CONTEXT_FUNCTIONS: readonly LibraryFunction[] = [
	builtIn('position() as integer', (_, scope, site) => compileCount('position', scope, site)),
	builtIn('last() as integer', (_, scope, site) => compileCount('size', scope, site)),
	...['dateTime', 'date', 'time'].map(clock),
	builtIn('implicit-timezone() as dayTimeDuration', () => constant(IMPLICIT_TIMEZONE)),
	builtIn(
		'random-number-generator(seed?) as map(*)',
		([seed], _, site) => ({
			evaluate: site.guard((frame: Frame) => {
				const given = seed && singleAtomic(seed.evaluate(frame), 'The seed');
				return randomGenerator(castToString(given ?? runOf(frame).surroundings.moment.seed));
			}),
		}),
		['anyAtomicType?'],
	),
	builtIn(
		'trace(input, label?) as item()*',
		([input, label], _, site) => ({
			evaluate: site.guard((frame: Frame) => {
				const run = runOf(frame);
				const value = input.evaluate(frame);
				const text = label ? STRING.convert(plainValue(label.evaluate(frame)), 'The label') : '';
				run.effects++;
				run.surroundings.trace(
					listOf(value)
						.map((item) => traceLine(item, run))
						.join('') + text,
				);
				return value;
			}),
		}),
		['item()*', 'string'],
	),
];
