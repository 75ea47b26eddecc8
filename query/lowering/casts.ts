// XQuery, 3.18.2 and 3.18.3.

import { toCodedError } from '../../engine/errors.js';
import { element, type XQueryX } from '../../engine/xqueryx.js';
import type { CallContext } from '../../functions/context/definition.js';
import { cast } from '../../functions/standard/arguments.js';
import { LimitError, XPathError } from '../../src/errors.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import type { Atomic, Item } from '../../src/model/items.js';
import type { Expressions } from '../syntax/tree.js';
import { LIST_TYPES } from '../types/hierarchy.js';
import { libraryFunction } from './library.js';
import type { Scope } from './scope.js';
import { engineTest, resolveTypeName } from './types.js';

const ABSTRACT_TYPES = ['anyAtomicType', 'anySimpleType', 'NOTATION'];

function succeeds(work: () => unknown): boolean {
	try {
		work();
		return true;
	} catch (thrown) {
		const error = toCodedError(thrown);
		if (error instanceof XPathError && !(error instanceof LimitError)) return false;
		throw error;
	}
}

export function lowerCast(
	{ operand, type, isOptional, isTest }: Expressions['cast'],
	scope: Scope,
): XQueryX {
	const name = resolveTypeName(type, scope, 'XQST0052', [...LIST_TYPES, ...ABSTRACT_TYPES]);
	const { localName } = name;
	if (ABSTRACT_TYPES.includes(localName))
		throw scope.error('XPST0080', `nothing can be cast to xs:${localName}`, type.at);

	const value = scope.lower(operand);
	const definition = libraryFunction(name, scope.linker);
	// The engine's cast is right, unless the constructor function is ours or keeps digits.
	if (definition === undefined && localName !== 'decimal') {
		const target = engineTest({ kind: 'atomic', name });
		const singleType = element('singleType', target, isOptional ? element('optional') : undefined);
		return element(isTest ? 'castableExpr' : 'castExpr', element('argExpr', value), singleType);
	}
	const convert = (atomics: readonly Atomic[], context: CallContext): readonly Item[] => {
		if (atomics.length === 0 && isOptional) return [];
		if (atomics.length !== 1) throw wrongType('What is cast', 'one item', atomics);
		return definition?.call([atomics], context) ?? [cast(atomics[0], localName, context)];
	};
	return scope.compute(
		([items], context) => {
			const atomics = atomize(items, 'What is cast');
			return isTest ? succeeds(() => convert(atomics, context)) : convert(atomics, context);
		},
		[value],
	);
}
