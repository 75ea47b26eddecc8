// The serialization parameters that a query declares (XQuery 3.1, 2.2.4).

import type { Environment } from '../functions/context/environment.js';
import { fetchResource } from '../functions/context/resources.js';
import { XPathError } from '../src/errors.js';
import { decodeResource } from '../src/input/decode.js';
import { parseDocument } from '../src/input/xml/parse.js';
import { OUTPUT_NAMESPACE } from '../src/model/names.js';
import { domTree, type TreeNode } from '../src/model/tree.js';
import { isParametersElement, parametersFromElement } from '../src/parameters/from-element.js';
import { overrideParameters, setFromText, unknownParameter } from '../src/parameters/read.js';
import { findDeclaredParameter, type ParameterValues } from '../src/parameters/table.js';
import type { Prolog } from './prolog.js';

function readParameterDocument(href: string, environment: Environment): ParameterValues {
	let root: TreeNode;
	try {
		const resource = fetchResource(href.trim(), environment);
		const xml = decodeResource(resource, 'xml', resource.uri);
		root = parseDocument(xml, resource.uri, environment.limits).documentElement as TreeNode;
	} catch (cause) {
		if (!(cause instanceof XPathError)) throw cause;
		throw new XPathError('XQST0119', `The parameter document is unusable. ${cause.message}`, {
			cause,
		});
	}
	if (isParametersElement(root)) return parametersFromElement(root, domTree);
	throw new XPathError('XQST0119', `The root of ${href} must be output:serialization-parameters.`);
}

export function declaredParameters(prolog: Prolog, environment: Environment): ParameterValues {
	const values: ParameterValues = {};
	let documentHref: string | undefined;
	for (const { name: optionName, value } of prolog.options) {
		const { namespaceURI, localName } = optionName;
		const isStandard = namespaceURI === OUTPUT_NAMESPACE;
		const name = findDeclaredParameter(optionName);
		const isDocument = isStandard && localName === 'parameter-document';
		if (isDocument ? documentHref !== undefined : name !== undefined && name in values) {
			throw new XPathError('XQST0110', `The option ${localName} is declared twice.`);
		}

		if (isDocument) {
			documentHref = value;
		} else if (name === 'use-character-maps') {
			throw new XPathError(
				'XQST0109',
				'Character maps can be declared only in a parameter-document.',
			);
		} else if (name !== undefined) {
			setFromText(values, name, value, prolog.resolvePrefix);
		} else if (isStandard) {
			throw unknownParameter(localName, 'XQST0109');
		}
	}
	if (documentHref === undefined) return values;
	return overrideParameters(readParameterDocument(documentHref, environment), values);
}
