// Lowers the syntax tree to the XQueryX that fontoxpath can evaluate.

import type { XQueryX } from '../../engine/xqueryx.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { lowerPragma } from './annotations.js';
import { lowerCall, lowerDynamicCall, lowerFunctionReference } from './calls.js';
import { lowerCast } from './casts.js';
import { lowerIf, lowerQuantified, lowerSwitch, lowerTypeswitch } from './conditionals.js';
import { lowerConstructor } from './constructors.js';
import { lowerArray, lowerMap } from './containers.js';
import { lowerDirectElement } from './direct-elements.js';
import { lowerFlwor } from './flwor/index.js';
import { lowerInlineFunction } from './functions.js';
import { lowerLiteral, lowerNameLiteral, lowerTemplate } from './literals.js';
import { lowerLookup } from './lookups.js';
import { lowerBinary, lowerContextItem, lowerSequence, lowerUnary } from './operators.js';
import { lowerAxisStep, lowerFilter, lowerPath } from './paths.js';
import type { Scope } from './scope.js';
import { lowerTry } from './try.js';
import { lowerInstanceOf, lowerTreat } from './types.js';
import { lowerCopy, lowerUpdate } from './updates.js';
import { lowerVariable } from './variables.js';

type Lowering<Written> = (expression: Written, scope: Scope) => XQueryX;

const LOWERINGS: { readonly [Kind in keyof Expressions]: Lowering<Expressions[Kind]> } = {
	array: lowerArray,
	binary: lowerBinary,
	call: lowerCall,
	cast: lowerCast,
	'computed node': lowerConstructor,
	'context item': lowerContextItem,
	copy: lowerCopy,
	'direct element': lowerDirectElement,
	'dynamic call': lowerDynamicCall,
	filter: lowerFilter,
	flwor: lowerFlwor,
	function: lowerInlineFunction,
	'function reference': lowerFunctionReference,
	if: lowerIf,
	'instance of': lowerInstanceOf,
	literal: lowerLiteral,
	lookup: lowerLookup,
	map: lowerMap,
	'name literal': lowerNameLiteral,
	path: lowerPath,
	pragma: lowerPragma,
	quantified: lowerQuantified,
	sequence: lowerSequence,
	step: lowerAxisStep,
	switch: lowerSwitch,
	template: lowerTemplate,
	'treat as': lowerTreat,
	try: lowerTry,
	typeswitch: lowerTypeswitch,
	unary: lowerUnary,
	update: lowerUpdate,
	variable: lowerVariable,
};

export function lower(expression: Expression, scope: Scope): XQueryX {
	return (LOWERINGS[expression.kind] as Lowering<Expression>)(expression, scope);
}
