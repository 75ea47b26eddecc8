// Compiles the syntax tree to closures.

import { hoisted } from '../optimizations/hoisting.js';
import type { Compiled, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { compilePragma } from './annotations.js';
import { compileUnary } from './arithmetic.js';
import { compileCall, compileFunctionReference } from './calls.js';
import { compileCast } from './casts.js';
import { compileIf, compileSwitch, compileTypeswitch } from './conditionals.js';
import { compileConstructor } from './constructors.js';
import { compileArray, compileMap } from './containers.js';
import { compileDirectElement } from './direct-elements.js';
import { compileDynamicCall } from './dynamic-calls.js';
import { compileFlwor, compileQuantified } from './flwor/index.js';
import { compileContextItem } from './focus.js';
import { compileInlineFunction } from './functions.js';
import { compileKeyTest } from './json-steps.js';
import { compileLookup } from './lookups.js';
import { compileBinary } from './operators.js';
import { compileAxisStep, compilePath } from './paths.js';
import { compileFilter } from './predicates.js';
import {
	compileLiteral,
	compileNameLiteral,
	compileSequence,
	compileTemplate,
	compileVariable,
} from './primaries.js';
import { compileFinally, compileTry } from './try.js';
import { compileInstanceOf, compileTreat } from './types.js';
import { compileCopy, compileUpdate } from './updates.js';

/** `isTail` says that nothing is left for its function to do with the value. */
type Rule<Written> = (expression: Written, scope: Scope, isTail: boolean) => Plan;

const RULES: { readonly [Kind in keyof Expressions]: Rule<Expressions[Kind]> } = {
	array: compileArray,
	binary: compileBinary,
	call: compileCall,
	cast: compileCast,
	'computed node': compileConstructor,
	'context item': compileContextItem,
	copy: compileCopy,
	'direct element': compileDirectElement,
	'dynamic call': compileDynamicCall,
	filter: compileFilter,
	finally: compileFinally,
	flwor: compileFlwor,
	function: compileInlineFunction,
	'function reference': compileFunctionReference,
	if: compileIf,
	'instance of': compileInstanceOf,
	'key test': compileKeyTest,
	literal: compileLiteral,
	lookup: compileLookup,
	map: compileMap,
	'name literal': compileNameLiteral,
	path: compilePath,
	pragma: compilePragma,
	quantified: compileQuantified,
	sequence: compileSequence,
	step: compileAxisStep,
	switch: compileSwitch,
	template: compileTemplate,
	'treat as': compileTreat,
	try: compileTry,
	typeswitch: compileTypeswitch,
	unary: compileUnary,
	update: compileUpdate,
	variable: compileVariable,
};

function byRule(expression: Expression, scope: Scope, isTail: boolean): Compiled {
	const rule = RULES[expression.kind] as Rule<Expression>;
	const plan = scope.watching(() => rule(expression, scope, isTail));
	return scope.linker.optimizes ? hoisted(plan, expression, scope, isTail) : plan;
}

export function compile(expression: Expression, scope: Scope, isTail: boolean): Compiled {
	const { steps } = scope.linker;
	return (
		steps?.compile(expression, () => byRule(expression, scope, isTail)) ??
		byRule(expression, scope, isTail)
	);
}
