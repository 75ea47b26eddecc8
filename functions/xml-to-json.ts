import { JsonEmitter } from '../src/json/emitter.js';
import { JsonXmlReader } from '../src/json/xml-reader.js';
import { asBoolean } from '../src/model/conversion.js';
import { asFormatter } from '../src/model/lookup.js';
import { doubleToString, wholeDoubleToString } from '../src/model/numbers.js';
import { toText } from '../src/output/destinations.js';
import { Output } from '../src/output/output.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import { readOptions } from './context/options.js';
import { define } from './declarations/define.js';

const OPTIONS = { indent: asBoolean, 'escape-solidus': asBoolean, 'number-formatter': asFormatter };

/** A finite xs:double: its sign, whole part, fraction and exponent. */
const FINITE_DOUBLE = /^[ \t\n\r]*([+-]?)(?=\.?\d)(\d*)(\.\d*)?([eE][+-]?\d+)?[ \t\n\r]*$/;

function castThroughDouble(content: string): string | undefined {
	const whole = wholeDoubleToString(content);
	if (whole !== undefined) return whole;
	const value = Number(content);
	return Number.isFinite(value) && FINITE_DOUBLE.test(content) ? doubleToString(value) : undefined;
}

/** Changes only what JSON does not allow: a plus sign, leading zeros and a bare point. */
function repairNumber(content: string): string | undefined {
	const match = FINITE_DOUBLE.exec(content);
	if (match === null) return undefined;
	const [, sign, whole, fraction = '', exponent = ''] = match;
	const digits = whole.replace(/^0+/, '') || '0';
	return (sign === '-' ? sign : '') + digits + (fraction === '.' ? '.0' : fraction) + exponent;
}

export const fnXmlToJson = define(
	'xml-to-json($node as node()?, $options as map(*) := map {}) as xs:string?',
	{
		overridesHost: true,
		callsOptions: true,
		run(item, optionsMap, { environment }) {
			const { rules, limits } = environment;
			const { 'number-formatter': formatter, ...parameters } = readOptions(
				optionsMap,
				OPTIONS,
				rules,
			);
			if (item === undefined) return null;

			let formatNumber = rules.keepsNumberText ? repairNumber : castThroughDouble;
			if (formatter !== undefined) {
				formatNumber = (content) => (FINITE_DOUBLE.test(content) ? formatter(content) : undefined);
			}
			const options = resolveOptions({ ...parameters, method: 'json' }, environment);
			const output = new Output();
			const emitter = new JsonEmitter(options, output);
			const reader = new JsonXmlReader(item.tree, emitter, formatNumber, limits.depth);
			return toText(() => output.drive(reader.read(item.node, output)), options);
		},
	},
);
