import type { Element } from 'slimdom';
import { attribute, type Catalog, type TestCase } from './catalog.js';

const FEATURES = [
	'serialization',
	'higherOrderFunctions',
	'moduleImport',
	'XQUpdate',
	'expath-file',
	'binary',
];

/** The processor is an XQuery one, but runs the cases that are only for XPath as well. */
function matchesSpec(token: string, spec: Catalog['spec']): boolean {
	const match = /^X[PQ](\d\d)(\+?)$/.exec(token);
	if (match === null) return false;
	const version = Number(spec) * 10;
	return match[2] === '+' ? version >= Number(match[1]) : version === Number(match[1]);
}

function supports(type: string, token: string, spec: Catalog['spec']): boolean {
	switch (type) {
		case 'spec':
			return matchesSpec(token, spec);
		case 'feature':
			return FEATURES.includes(token);
		case 'put':
			return token === 'document' || token === 'element';
		case 'xml-version':
			return token === '1.0' || token === '1.0:5+';
		case 'xsd-version':
			return token === '1.1';
		case 'language':
		case 'default-language':
			return token === 'en';
		case 'unicode-normalization-form':
			return ['NFC', 'NFD', 'NFKC', 'NFKD'].includes(token);
		default:
			return false;
	}
}

function isMet(dependency: Element, spec: Catalog['spec']): boolean {
	const tokens = attribute(dependency, 'value').split(/\s+/);
	const isSupported = tokens.some((token) => supports(attribute(dependency, 'type'), token, spec));
	return isSupported === (attribute(dependency, 'satisfied') !== 'false');
}

/** Only a declared dependency makes a case not applicable. Undefined if all are met. */
export function unmetDependency(testCase: TestCase, spec: Catalog['spec']): string | undefined {
	const unmet = testCase.dependencies.find((dependency) => !isMet(dependency, spec));
	return unmet && `${attribute(unmet, 'type')} ${attribute(unmet, 'value')}`;
}

export function isOnlyForXPath({ dependencies }: TestCase): boolean {
	return dependencies.some(
		(one) => attribute(one, 'type') === 'spec' && !attribute(one, 'value').includes('XQ'),
	);
}

/** In XPath an ampersand starts no reference. */
export function xpathToXQuery(expression: string): string {
	return expression.replaceAll('&', '&amp;');
}
