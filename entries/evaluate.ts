// fontoxpath's exports, with evaluateXPath and its kind on our compiler.

import fontoxpath from 'fontoxpath';
import { evaluateXPath as evaluate } from '../query/stand-in/evaluate-xpath.js';
import { RETURN_TYPES } from '../query/stand-in/results.js';

export type * from 'fontoxpath';

type Engine = typeof import('fontoxpath');
type Typed = keyof typeof RETURN_TYPES &
	(keyof Engine extends infer Name
		? Name extends `evaluateXPathTo${infer Type}`
			? Type
			: never
		: never);

function evaluateTo<Type extends Typed>(type: Type): Engine[`evaluateXPathTo${Type}`] {
	const [returnType] = RETURN_TYPES[type];
	const typed: Engine['evaluateXPathToString'] = (
		selector,
		contextItem,
		facade,
		variables,
		options,
	) => evaluate(selector, contextItem, facade, variables, returnType, options) as never;
	return typed as never;
}

// Under Node the engine is CommonJS whose names cannot be imported, so they are taken from its object.
export const {
	compareSpecificity,
	compileXPathToJavaScript,
	createTypedValueFactory,
	domFacade,
	evaluateUpdatingExpression,
	evaluateUpdatingExpressionSync,
	executeJavaScriptCompiledXPath,
	executePendingUpdateList,
	finalizeModuleRegistration,
	getBucketForSelector,
	getBucketsForNode,
	parseScript,
	precompileXPath,
	profiler,
	registerCustomXPathFunction,
	registerXQueryModule,
} = fontoxpath;
export const Language: Engine['Language'] = fontoxpath.Language;
export type Language = import('fontoxpath').Language;
export const ReturnType: Engine['ReturnType'] = fontoxpath.ReturnType;
export type ReturnType = import('fontoxpath').ReturnType;

export const evaluateXPath = Object.assign(evaluate, {
	...fontoxpath.evaluateXPath,
}) as Engine['evaluateXPath'];
export const evaluateXPathToArray = evaluateTo('Array');
export const evaluateXPathToAsyncIterator = evaluateTo('AsyncIterator');
export const evaluateXPathToBoolean = evaluateTo('Boolean');
export const evaluateXPathToFirstNode = evaluateTo('FirstNode');
export const evaluateXPathToMap = evaluateTo('Map');
export const evaluateXPathToNodes = evaluateTo('Nodes');
export const evaluateXPathToNumber = evaluateTo('Number');
export const evaluateXPathToNumbers = evaluateTo('Numbers');
export const evaluateXPathToString = evaluateTo('String');
export const evaluateXPathToStrings = evaluateTo('Strings');

const standIn: Engine = {
	...fontoxpath,
	evaluateXPath,
	evaluateXPathToArray,
	evaluateXPathToAsyncIterator,
	evaluateXPathToBoolean,
	evaluateXPathToFirstNode,
	evaluateXPathToMap,
	evaluateXPathToNodes,
	evaluateXPathToNumber,
	evaluateXPathToNumbers,
	evaluateXPathToString,
	evaluateXPathToStrings,
};
export default standIn;
