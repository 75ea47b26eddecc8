import { XPathError } from '../../../src/errors.js';
import { type Atomic, stringValue, TypedAtomic } from '../../../src/model/items.js';
import { type Declaration, define } from '../../declarations/define.js';
import { dateOrTime, dateTimeOf, inTimezone, MAX_TIMEZONE } from '../../values/calendar.js';
import { dayTimeDuration, durationOf, NO_SECONDS } from '../../values/durations.js';
import { COMPONENT_FUNCTIONS } from './components.js';
import { type DateType, DEFAULT_LANGUAGE, formatter } from './format.js';
import { parseIetfDate } from './ietf.js';

const TYPES: readonly DateType[] = ['date', 'time', 'dateTime'];

/** As in fontoxpath, it is always UTC. */
export const IMPLICIT_TIMEZONE = dayTimeDuration(NO_SECONDS);

function toMinutes(timezone: Atomic): number {
	const { units, scale } = durationOf(timezone).seconds;
	const minutes = Number(units) / 60;
	if (scale === 0 && Number.isInteger(minutes) && Math.abs(minutes) <= MAX_TIMEZONE) return minutes;
	throw new XPathError(
		'FODT0003',
		`A timezone is whole minutes up to 14 hours, not ${stringValue(timezone)}.`,
	);
}

function adjuster(type: DateType): Declaration {
	return define(
		`adjust-${type}-to-timezone($value as xs:${type}?, $timezone as xs:dayTimeDuration? := implicit-timezone()) as xs:${type}?`,
		{
			run(atomic, timezone) {
				const minutes = timezone === undefined ? undefined : toMinutes(timezone);
				return atomic && dateOrTime(inTimezone(dateTimeOf(atomic), minutes), type);
			},
		},
	);
}

export const DATE_FUNCTIONS: readonly Declaration[] = [
	...COMPONENT_FUNCTIONS,
	...TYPES.map(formatter),
	...TYPES.map(adjuster),
	define('parse-ietf-date($value as xs:string?) as xs:dateTime?', {
		run: (text) => (text === undefined ? null : dateOrTime(parseIetfDate(text), 'dateTime')),
	}),
	define('default-language() as xs:language', {
		run: () => new TypedAtomic('string', DEFAULT_LANGUAGE, undefined, undefined, 'language'),
	}),
];
