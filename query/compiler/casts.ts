// XQuery, 3.18.2 and 3.18.3.

import { cast, castToList, isCastable, LIST_TYPES } from '../../functions/values/cast.js';
import { wrongType } from '../../src/model/conversion.js';
import { type Atomic, toValue } from '../../src/model/items.js';
import { listOf, type Sequence, sizeOf } from '../../src/model/sequences.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { attempt } from '../plans/variables.js';
import { atomized } from '../runtime/atomization.js';
import { type Run, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Expressions } from '../syntax/tree.js';
import { allowsMany, isGeneralizedAtomic, type Type } from '../types/subtyping.js';
import { castSequence } from '../types/wide-casts.js';
import { namedType, resolveType, resolveTypeName } from './types.js';

const ABSTRACT_TYPES = ['anyAtomicType', 'anySimpleType', 'NOTATION'];
const WHAT = 'What is cast';

export function casting(
	{ evaluate }: Plan,
	type: string,
	isOptional: boolean,
	scope: Scope,
	site: Site,
): Plan {
	const isList = LIST_TYPES.has(type);
	const convert = site.guard((value: Sequence, run: Run): Sequence => {
		const atomics = atomized(value, WHAT);
		if (atomics === null && isOptional) return null;
		if (sizeOf(atomics) !== 1) throw wrongType(WHAT, 'one item', listOf(atomics));
		const atomic = atomics as Atomic;
		return isList
			? toValue(castToList(atomic, type))
			: cast(atomic, type, run.prefixesOf(scope.statics));
	});
	return { evaluate: (frame) => convert(evaluate(frame), runOf(frame)) };
}

export function castingTo(
	{ evaluate }: Plan,
	type: Type,
	isTest: boolean,
	scope: Scope,
	site: Site,
): Plan {
	const { item } = type;
	if (!item || !(isGeneralizedAtomic(item) || /^(?:item|map|array|record)$/.test(item.kind)))
		throw scope.error('XPST0080', `nothing can be cast to ${type.text}`, site.at);
	const convert = site.guard((value: Sequence, run: Run) =>
		castSequence(value, type, run.prefixesOf(scope.statics)),
	);
	if (!isTest) return { evaluate: (frame) => convert(evaluate(frame), runOf(frame)) };
	const test = (value: Sequence, run: Run): boolean =>
		attempt(() => convert(value, run)) !== undefined;
	return { evaluate: (frame) => test(evaluate(frame), runOf(frame)), gives: 'boolean' };
}

export function compileCast(expression: Expressions['cast'], scope: Scope): Plan {
	const { type: written, at } = expression;
	const { item, occurrence } = written;
	if (item?.kind !== 'atomic' || allowsMany(written) || namedType(item.name, scope))
		return castingTo(
			scope.compile(expression.operand),
			resolveType(written, scope),
			expression.isTest,
			scope,
			scope.site(at),
		);
	const [type, isOptional] = [item.name, occurrence === '?'];
	const others = [...LIST_TYPES.keys(), ...ABSTRACT_TYPES];
	const { localName } = resolveTypeName(type, scope, 'XQST0052', others);
	if (ABSTRACT_TYPES.includes(localName))
		throw scope.error('XPST0080', `nothing can be cast to xs:${localName}`, type.at);
	const operand = scope.compile(expression.operand);
	if (!expression.isTest) return casting(operand, localName, isOptional, scope, scope.site(at));

	const test = scope.site(at).guard((value: Sequence, run: Run): boolean => {
		const atomics = atomized(value, WHAT);
		if (atomics === null) return isOptional;
		return (
			sizeOf(atomics) === 1 &&
			isCastable(atomics as Atomic, localName, run.prefixesOf(scope.statics))
		);
	});
	return { evaluate: (frame) => test(operand.evaluate(frame), runOf(frame)), gives: 'boolean' };
}
