// The part of a module's static context that its namespace declarations and setters give.

import type { StaticContext } from '../../functions/context/environment.js';
import {
	createDecimalFormat,
	type DecimalFormat,
} from '../../functions/format-number/decimal-format.js';
import { descriptionOf, quote, XPathError } from '../../src/errors.js';
import {
	BUILT_IN_NAMESPACES,
	ERROR_NAMESPACE,
	isReserved,
	OUTPUT_NAMESPACE,
	type PrefixResolver,
	SAXON_NAMESPACE,
	uriQualifiedName,
	XML_NAMESPACE,
	XSI_NAMESPACE,
} from '../../src/model/names.js';
import { draftLibrary } from '../library/draft-entry.js';
import { MODULE_NAMESPACES } from '../library/modules.js';
import type { Scope } from '../plans/scope.js';
import { errorAt } from '../syntax/site.js';
import type { Declaration, Declarations, ModuleTree } from '../syntax/tree.js';

/** fontoxpath lets no host change these. */
const FIXED_PREFIXES = new Map([
	...BUILT_IN_NAMESPACES,
	['xml', XML_NAMESPACE],
	['local', 'http://www.w3.org/2005/xquery-local-functions'],
]);
const CONVENTIONAL_PREFIXES = new Map([
	['output', OUTPUT_NAMESPACE],
	['saxon', SAXON_NAMESPACE],
	['xsi', XSI_NAMESPACE],
	['err', ERROR_NAMESPACE],
]);

/** The error for each setter that is declared twice. */
const REPETITION_CODES: Readonly<Record<string, string>> = {
	'boundary-space': 'XQST0068',
	construction: 'XQST0067',
	ordering: 'XQST0065',
	revalidation: 'XUST0003',
	'copy-namespaces': 'XQST0055',
	'base-uri': 'XQST0032',
	'default collation': 'XQST0038',
	'default order empty': 'XQST0069',
	'default element namespace': 'XQST0066',
	'default function namespace': 'XQST0066',
};

export function declarationsOf<Kind extends keyof Declarations>(
	tree: ModuleTree,
	kind: Kind,
): Declarations[Kind][] {
	return tree.declarations.filter((one: Declaration) => one.kind === kind) as Declarations[Kind][];
}

export function readSetters(tree: ModuleTree): Map<string, string> {
	const setters = new Map<string, string>();
	for (const { name, value, isFixed, at } of declarationsOf(tree, 'setter')) {
		if (setters.has(name))
			throw errorAt(tree.source, at, REPETITION_CODES[name], `${name} is declared twice`);
		if (name.endsWith(' namespace') && isReserved('', value)) {
			throw errorAt(tree.source, at, 'XQST0070', `XML reserves the namespace ${value}`);
		}
		setters.set(name, value);
		if (isFixed) setters.set(`fixed ${name}`, value);
	}
	const revalidation = declarationsOf(tree, 'setter').find(({ name }) => name === 'revalidation');
	if (revalidation !== undefined && revalidation.value !== 'skip') {
		throw errorAt(
			tree.source,
			revalidation.at,
			'XUST0026',
			'there are no schemas to revalidate with',
		);
	}
	return setters;
}

/** The prefixes that the prolog binds. */
export function readNamespaces(tree: ModuleTree): Map<string, string> {
	const namespaces = new Map<string, string>();
	for (const declaration of [...(tree.target ? [tree.target] : []), ...tree.declarations]) {
		if (declaration.kind !== 'namespace' && declaration.kind !== 'import') continue;
		const { prefix, uri, at } = declaration;
		if (uri === '' && (declaration.kind === 'import' || declaration === tree.target)) {
			throw errorAt(tree.source, at, 'XQST0088', 'a module needs a namespace');
		}
		if (prefix === undefined) continue;
		if (prefix === 'xml' || isReserved(prefix, uri)) {
			throw errorAt(
				tree.source,
				at,
				'XQST0070',
				`XML reserves the prefix ${prefix} or the namespace ${quote(uri)}`,
			);
		}
		if (declaration.kind === 'import' && namespaces.get(prefix) === uri)
			throw errorAt(tree.source, at, 'XQST0047', `${uri} is imported twice`);
		if (namespaces.has(prefix))
			throw errorAt(tree.source, at, 'XQST0033', `the prefix ${prefix} is declared twice`);
		namespaces.set(prefix, uri);
	}
	return namespaces;
}

/** `ofHost` is asked before the prefixes that are only a convenience, and `ofEngine` after them. */
export function prefixResolver(
	declared: ReadonlyMap<string, string>,
	ofHost: PrefixResolver | undefined,
	ofEngine: PrefixResolver,
): StaticContext['resolvePrefix'] {
	return (prefix, ofRun) =>
		declared.get(prefix) ??
		FIXED_PREFIXES.get(prefix) ??
		(ofHost && (ofHost(prefix) ?? ofRun?.(prefix))) ??
		CONVENTIONAL_PREFIXES.get(prefix) ??
		(prefix && (ofEngine(prefix) ?? MODULE_NAMESPACES.get(prefix)));
}

export function readDecimalFormats(
	tree: ModuleTree,
	scope: Scope,
): StaticContext['decimalFormats'] {
	const formats = new Map<string, DecimalFormat>();
	for (const { name, properties, at } of declarationsOf(tree, 'decimal format')) {
		const key = name === undefined ? '' : uriQualifiedName(scope.resolve(name));
		if (formats.has(key))
			throw scope.error(
				'XQST0111',
				`the decimal format ${key || '(default)'} is declared twice`,
				at,
			);
		try {
			const create =
				(scope.language.hasDraftLibrary && draftLibrary()?.createDecimalFormat) ||
				createDecimalFormat;
			formats.set(key, create(properties));
		} catch (error) {
			throw error instanceof XPathError
				? scope.error(
						error.code,
						descriptionOf(error).replace(/^A|\.$/g, (one) => (one === 'A' ? 'a' : '')),
						at,
					)
				: error;
		}
	}
	return formats;
}
