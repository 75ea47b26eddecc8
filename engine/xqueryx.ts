// XQueryX as plain objects, which is all that fontoxpath reads of an element.

import type { ExpandedName } from '../src/model/names.js';
import type { CallFunction } from './types.js';

export const XQUERYX_NAMESPACE = 'http://www.w3.org/2005/XQueryX';

/** For the functions that only this package calls. */
export const PRIVATE_NAMESPACE = 'urn:fontoxpath-serialize';

export interface XQueryX {
	readonly nodeType: 1;
	readonly namespaceURI: string;
	readonly localName: string;
	readonly attributes: readonly { readonly localName: string; readonly value: string }[];
	readonly childNodes: readonly (XQueryX | { readonly nodeType: 3; readonly data: unknown })[];
}

type Content = XQueryX | string | undefined;

function elementOf(localName: string, content: readonly Content[]): XQueryX {
	const childNodes = content
		.filter((part) => part !== undefined)
		.map((part) => (typeof part === 'string' ? { nodeType: 3 as const, data: part } : part));
	return { nodeType: 1, namespaceURI: XQUERYX_NAMESPACE, localName, attributes: [], childNodes };
}

export function element(localName: string, ...content: Content[]): XQueryX {
	return elementOf(localName, content);
}

/** An element that holds a name. Its attributes are `URI` and `prefix`. */
export function nameElement(
	role: string,
	localName: string,
	attributes: Readonly<Record<string, string>>,
): XQueryX {
	const list = Object.entries(attributes).map(([name, value]) => ({ localName: name, value }));
	return { ...element(role, localName), attributes: list };
}

function functionName({ namespaceURI, localName }: ExpandedName): XQueryX {
	return nameElement('functionName', localName, { URI: namespaceURI });
}

export function literal(type: 'string' | 'integer', text: string): XQueryX {
	return element(`${type}ConstantExpr`, element('value', text));
}

export function variable(name: string): XQueryX {
	return element('varRef', element('name', name));
}

export function call(name: ExpandedName, operands: readonly XQueryX[]): XQueryX {
	return element('functionCallExpr', functionName(name), elementOf('arguments', operands));
}

export function dynamicCall(callee: XQueryX, operands: readonly XQueryX[]): XQueryX {
	const parts = [element('functionItem', callee), elementOf('arguments', operands)];
	return elementOf('dynamicFunctionInvocationExpr', parts);
}

export function functionReference(name: ExpandedName, arity: number): XQueryX {
	return element('namedFunctionRef', functionName(name), literal('integer', String(arity)));
}

export function parameter(name: string): XQueryX {
	return element('param', element('varName', name));
}

export function functionDeclaration(
	name: ExpandedName,
	parameters: readonly XQueryX[],
	body: XQueryX,
): XQueryX {
	// The engine's type inference, which misjudges some valid queries, does not look into this.
	const shielded = element('simpleMapExpr', element('sequenceExpr', body));
	const head = [functionName(name), elementOf('paramList', parameters)];
	return elementOf('functionDecl', [...head, element('functionBody', shielded)]);
}

export function moduleImport(uri: string, index = 0): XQueryX {
	return element(
		'moduleImport',
		element('namespacePrefix', `#${index}`),
		element('targetNamespace', uri),
	);
}

export function mainModule(prolog: readonly XQueryX[], body: XQueryX): XQueryX {
	// A prolog makes the engine compile the host's modules, which may need functions that are yet to come.
	const parts = [
		prolog.length > 0 ? elementOf('prolog', prolog) : undefined,
		element('queryBody', body),
	];
	return element('module', elementOf('mainModule', parts));
}

/** The engine passes on the text of a string literal as it finds it, and so a function too. */
export function callbackLiteral(callback: CallFunction): XQueryX {
	const childNodes = [{ nodeType: 3 as const, data: callback }];
	return element('stringConstantExpr', { ...element('value'), childNodes });
}
