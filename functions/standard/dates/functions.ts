import { XPathError } from '../../../src/errors.js';
import { asOptionalString } from '../../../src/model/conversion.js';
import { parseDateTime, parseDuration } from '../../../src/model/date-time.js';
import { type Item, TypedAtomic } from '../../../src/model/items.js';
import type { CallContext, XPathFunction } from '../../context/definition.js';
import { asOptionalTyped } from '../arguments.js';
import { define } from '../define.js';
import { type DateType, inTimezone, toAtomic } from './calendar.js';
import { DEFAULT_LANGUAGE, formatter } from './format.js';
import { parseIetfDate } from './ietf.js';

const TYPES: readonly DateType[] = ['date', 'time', 'dateTime'];

/** fontoxpath's implicit timezone is always UTC. */
function asTimezone(
	argument: readonly Item[] | undefined,
	context: CallContext,
): number | undefined {
	if (argument === undefined) return 0;
	const duration = asOptionalTyped(argument, 'dayTimeDuration', 'The timezone', context);
	if (duration === undefined) return undefined;
	const minutes = parseDuration(duration.text).seconds / 60;
	if (Number.isInteger(minutes) && Math.abs(minutes) <= 14 * 60) return minutes;
	throw new XPathError(
		'FODT0003',
		`A timezone is whole minutes up to 14 hours, not ${duration.text}.`,
	);
}

function adjuster(type: DateType): XPathFunction {
	return define(`adjust-${type}-to-timezone(value, timezone?)`, ([argument, zone], context) => {
		const atomic = asOptionalTyped(argument, type, 'The value', context);
		const timezone = asTimezone(zone, context);
		if (atomic === undefined) return [];
		const value = parseDateTime(atomic.text);
		return [toAtomic({ ...inTimezone(value, timezone ?? value.timezone ?? 0), timezone }, type)];
	});
}

export const DATE_FUNCTIONS: readonly XPathFunction[] = [
	...TYPES.map(formatter),
	...TYPES.map(adjuster),
	define('parse-ietf-date(value)', ([argument]) => {
		const text = asOptionalString(argument, 'The date');
		return text === undefined ? [] : [toAtomic(parseIetfDate(text), 'dateTime')];
	}),
	define('default-language()', () => [
		new TypedAtomic('string', DEFAULT_LANGUAGE, undefined, undefined, 'language'),
	]),
];
