// The serialization parameters that a query declares (XQuery 3.1, 2.2.4).

import type { Document } from 'slimdom';
import type { Environment, StaticContext } from '../../functions/context/environment.js';
import { fetchResource, xmlResource } from '../../functions/context/resources.js';
import { quote, XPathError } from '../../src/errors.js';
import {
	type Name,
	OUTPUT_NAMESPACE,
	parseEQName,
	SAXON_NAMESPACE,
} from '../../src/model/names.js';
import { buildSlimdom } from '../../src/model/slimdom-builder.js';
import { domTree, type TreeNode } from '../../src/model/tree.js';
import { isParametersElement, parametersFromElement } from '../../src/parameters/from-element.js';
import { overrideParameters, setFromText, unknownParameter } from '../../src/parameters/read.js';
import { findDeclaredParameter, type ParameterValues } from '../../src/parameters/table.js';
import { XQUERY_NAMESPACE } from '../compiler/annotations.js';
import type { Scope } from '../plans/scope.js';
import type { Declarations, ModuleTree } from '../syntax/tree.js';
import { declarationsOf } from './prolog.js';

export interface OutputDeclarations {
	readonly values: ParameterValues;
	readonly documentHref: string | undefined;
	readonly statics: StaticContext;
}

/** `declare option saxon:output "name=value"` stands for `declare option output:name "value"`. */
function resolveOption(
	{ name, value, at }: Declarations['option'],
	scope: Scope,
): readonly [Name, string] {
	const resolved = scope.resolve(name, XQUERY_NAMESPACE);
	if (resolved.namespaceURI !== SAXON_NAMESPACE || resolved.localName !== 'output')
		return [resolved, value];
	const [, key = '', text] = /^\s*((?:Q?\{[^}]*\})?[^=]*?)\s*=(.*)$/s.exec(value) ?? [];
	const parameter = parseEQName(key.replace(/^\{/, 'Q{'), (prefix) =>
		prefix ? scope.statics.resolvePrefix(prefix) : OUTPUT_NAMESPACE,
	);
	if (parameter === undefined)
		throw scope.error('XQST0109', `saxon:output takes "name=value", not ${quote(value)}`, at);
	return [parameter, text];
}

export function readOutputDeclarations(tree: ModuleTree, scope: Scope): OutputDeclarations {
	const values: ParameterValues = {};
	let documentHref: string | undefined;
	for (const declaration of declarationsOf(tree, 'option')) {
		const [optionName, value] = resolveOption(declaration, scope);
		const { namespaceURI, localName } = optionName;
		const refuse = (code: string, problem: string): XPathError =>
			scope.error(code, problem, declaration.at);
		const isStandard = namespaceURI === OUTPUT_NAMESPACE;
		if (isStandard && tree.target !== undefined)
			throw refuse('XQST0108', 'a library module cannot declare the output');
		const name = findDeclaredParameter(optionName);
		const isDocument = isStandard && localName === 'parameter-document';
		if (isDocument ? documentHref !== undefined : name !== undefined && name in values) {
			throw refuse('XQST0110', `the option ${localName} is declared twice`);
		}

		if (isDocument) documentHref = value;
		else if (name === 'use-character-maps')
			throw refuse('XQST0109', 'character maps can be declared only in a parameter-document');
		else if (name !== undefined) setFromText(values, name, value, scope.statics.resolvePrefix);
		else if (isStandard) throw unknownParameter(localName, 'XQST0109');
	}
	return { values, documentHref, statics: scope.statics };
}

function readParameterDocument(href: string, environment: Environment): ParameterValues {
	let root: TreeNode;
	try {
		const resource = fetchResource(href.trim(), environment);
		const document = buildSlimdom(xmlResource(resource, environment)) as Document;
		root = document.documentElement as TreeNode;
	} catch (cause) {
		if (!(cause instanceof XPathError)) throw cause;
		throw new XPathError('XQST0119', `The parameter document is unusable. ${cause.message}`, {
			cause,
		});
	}
	if (isParametersElement(root)) return parametersFromElement(root, domTree);
	throw new XPathError('XQST0119', `The root of ${href} must be output:serialization-parameters.`);
}

/** The parameter document is read for each run, as any other resource is. */
export function declaredParameters(
	{ values, documentHref, statics }: OutputDeclarations,
	environment: Environment,
): ParameterValues {
	if (documentHref === undefined) return values;
	return overrideParameters(
		readParameterDocument(documentHref, environment.within(statics)),
		values,
	);
}
