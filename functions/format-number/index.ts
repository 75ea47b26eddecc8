import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import {
	asAtomic,
	asOptionalString,
	asString,
	atomize,
	wrongType,
} from '../../src/model/conversion.js';
import { type Atomic, type Item, isNumeric, stringValue, typeOf } from '../../src/model/items.js';
import { parseEQName, uriQualifiedName, withoutDefaultNamespace } from '../../src/model/names.js';
import { isDoubleLiteral, parseDouble } from '../../src/model/numbers.js';
import type { XPathFunction } from '../context/call-context.js';
import type { StaticContext } from '../context/environment.js';
import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from './decimal-format.js';
import { formatNumber } from './format.js';

function asNumber(items: readonly Item[]): Atomic {
	const what = 'The value to format';
	const atomics = atomize(items, what);
	if (atomics.length === 0) return Number.NaN;
	const atomic = asAtomic(atomics, what, 'a number');
	if (isNumeric(atomic)) return atomic;
	if (typeOf(atomic) !== 'untypedAtomic') throw wrongType(what, 'a number', atomics);
	const text = collapseWhitespace(stringValue(atomic));
	if (isDoubleLiteral(text)) return parseDouble(text);
	throw new XPathError('FORG0001', `${what} must be a number, not ${quote(text)}.`);
}

function findFormat(nameText: string | undefined, context: StaticContext): DecimalFormat {
	if (nameText === undefined) return context.decimalFormats.get('') ?? DEFAULT_DECIMAL_FORMAT;
	const name = parseEQName(nameText.trim(), withoutDefaultNamespace(context.resolvePrefix));
	const format = name && context.decimalFormats.get(uriQualifiedName(name));
	if (format !== undefined) return format;
	throw new XPathError(
		'FODF1280',
		`There is no decimal format ${quote(nameText)}; a query run by serializeQuery can declare one.`,
	);
}

export const fnFormatNumber: XPathFunction = {
	localName: 'format-number',
	parameters: ['value', 'picture', 'options'],
	arities: [2, 3],
	returns: 'xs:string',
	isCompanion: true,
	call([value, picture = [], formatName = []], { environment }) {
		const number = asNumber(value);
		const name = asOptionalString(formatName, 'The name of the decimal format');
		const format = findFormat(name, environment.staticContext);
		return [formatNumber(number, asString(picture, 'The picture'), format)];
	},
};
