// Value and general comparisons of two atomic items (XPath 3.1, 3.7.1 and 3.7.2).

import { XPathError } from '../../src/errors.js';
import { fromBase64, toHex } from '../../src/model/binary.js';
import { compareCodePoints } from '../../src/model/characters.js';
import { describeItem } from '../../src/model/conversion.js';
import { isDateOrTime } from '../../src/model/date-time.js';
import {
	type Atomic,
	IntegerAtomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';
import type { PrefixResolver } from '../../src/model/names.js';
import { sameKey } from '../../src/model/same-key.js';
import { bytesOf, compareBytes, isBinaryAtomic } from './binary.js';
import { compareInstants, dateTimeOf } from './calendar.js';
import { cast, isCastable, isUntyped, untypedAsDouble } from './cast.js';
import { compareDecimals, type Decimal, doubleToDecimal } from './decimal.js';
import { durationOf } from './durations.js';
import { ownType } from './hierarchy.js';
import { commonType, decimalOf, floatOf, isNotANumber } from './numbers.js';
import { isOrderedDuration, isPointInTime, lengthOf } from './time-operators.js';

export interface Collation {
	compare(left: string, right: string): number;
	/** If there is one: gives text of the same length that compares by code point. */
	readonly fold?: (text: string) => string;
	/** Substrings have no defined meaning under numeric ordering. */
	readonly isNumeric?: boolean;
	/** As in the 4.0 draft: every type has an order, and numbers compare exactly. */
	readonly ordersAll?: boolean;
}

export type Relation = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/** NaN if either is. */
function sign<Ordered>(left: Ordered, right: Ordered): number {
	if (left === right) return 0;
	return left < right ? -1 : left > right ? 1 : Number.NaN;
}

function exactValue(number: Atomic): Decimal {
	return typeOf(number) === 'double' || typeOf(number) === 'float'
		? doubleToDecimal(numberValue(number))
		: decimalOf(number);
}

/** Undefined where the rule of 3.1 holds. `numeric` is the common type of two numbers. */
function draftOrder(left: Atomic, right: Atomic, numeric: string | undefined): number | undefined {
	if (numeric === 'double' || numeric === 'float') {
		const [one, other] = [numberValue(left), numberValue(right)];
		const mayDiffer = one === other && Number.isFinite(one) && typeOf(left) !== typeOf(right);
		return mayDiffer ? compareDecimals(exactValue(left), exactValue(right)) : sign(one, other);
	}
	if (typeof left !== 'object' || typeof right !== 'object' || numeric) return undefined;
	if (isBinaryAtomic(left) && isBinaryAtomic(right))
		return compareBytes(bytesOf(left), bytesOf(right));
	if (left.type !== right.type) return undefined;
	if (left.name && right.name)
		return (
			compareCodePoints(left.name.namespaceURI, right.name.namespaceURI) ||
			compareCodePoints(left.name.localName, right.name.localName)
		);
	if (left.type !== 'duration')
		return isDateOrTime(left.type)
			? compareInstants(dateTimeOf(left), dateTimeOf(right))
			: undefined;
	const [one, other] = [durationOf(left), durationOf(right)];
	return sign(one.months, other.months) || compareDecimals(one.seconds, other.seconds);
}

/** Less than, equal to or more than zero; NaN beside NaN; undefined if the two have no order. */
export function orderOf(left: Atomic, right: Atomic, collation: Collation): number | undefined {
	if (left instanceof IntegerAtomic && right instanceof IntegerAtomic) {
		return sign(left.value, right.value);
	}
	if (isStringLike(left) && isStringLike(right)) {
		return collation.compare(stringValue(left), stringValue(right));
	}
	const numeric = commonType(left, right);
	const order = collation.ordersAll ? draftOrder(left, right, numeric) : undefined;
	if (order !== undefined) return order;
	if (numeric === 'double') return sign(numberValue(left), numberValue(right));
	if (numeric === 'float') return sign(floatOf(left), floatOf(right));
	if (numeric !== undefined) return compareDecimals(decimalOf(left), decimalOf(right));

	const type = typeOf(left);
	if (type !== typeOf(right)) return undefined;
	if (isPointInTime(left)) return compareInstants(dateTimeOf(left), dateTimeOf(right));
	if (isOrderedDuration(left) && ownType(left) === ownType(right)) {
		return compareDecimals(lengthOf(left), lengthOf(right));
	}
	const [one, other] = [stringValue(left), stringValue(right)];
	if (type === 'base64Binary') return sign(toHex(fromBase64(one)), toHex(fromBase64(other)));
	return type === 'boolean' || type === 'hexBinary' ? sign(one, other) : undefined;
}

/** Undefined if the two cannot be compared. */
function equalityOf(left: Atomic, right: Atomic, collation: Collation): boolean | undefined {
	const order = orderOf(left, right, collation);
	if (order !== undefined) return order === 0;
	if (typeOf(left) !== typeOf(right)) return undefined;
	if (isDateOrTime(typeOf(left))) return compareInstants(dateTimeOf(left), dateTimeOf(right)) === 0;
	return sameKey(left) === sameKey(right);
}

/** As `eq`, but with NaN equal to itself, and no errors. */
export function areEqual(left: Atomic, right: Atomic, collation: Collation): boolean {
	return equalityOf(left, right, collation) || (isNotANumber(left) && isNotANumber(right));
}

export function incomparable(left: Atomic, right: Atomic, code = 'XPTY0004'): XPathError {
	const problem = ownType(left) === ownType(right) ? 'no order between' : 'no way to compare';
	return new XPathError(
		code,
		`There is ${problem} ${describeItem(left)} and ${describeItem(right)}.`,
	);
}

export function compareValues(
	relation: Relation,
	left: Atomic,
	right: Atomic,
	collation: Collation,
): boolean {
	if (relation === 'eq' || relation === 'ne') {
		const isEqual = equalityOf(left, right, collation);
		if (isEqual === undefined) throw incomparable(left, right);
		return isEqual === (relation === 'eq');
	}
	const order = orderOf(left, right, collation);
	if (order === undefined) throw incomparable(left, right);
	if (relation === 'lt') return order < 0;
	if (relation === 'le') return order <= 0;
	return relation === 'gt' ? order > 0 : order >= 0;
}

/** In a general comparison, an untyped value takes its type from the other one. */
export function typedBeside(
	atomic: Atomic,
	other: Atomic,
	resolvePrefix: PrefixResolver,
	collation?: Collation,
): Atomic {
	if (!isUntyped(atomic) || typeOf(other) === 'string' || isUntyped(other)) return atomic;
	const keepsType = collation?.ordersAll && isNumeric(other) && typeof other !== 'number';
	const primitive = typeOf(other) === 'float' ? 'float' : 'decimal';
	if (keepsType && isCastable(atomic, primitive)) return cast(atomic, primitive);
	if (isNumeric(other)) return untypedAsDouble(atomic);
	return cast(atomic, typeOf(other) === 'duration' ? ownType(other) : typeOf(other), resolvePrefix);
}
