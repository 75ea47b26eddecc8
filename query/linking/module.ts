// One module of a program: its static context, and what it declares and imports.

import type { StaticContext } from '../../functions/context/environment.js';
import { findCollation, unknownCollation } from '../../functions/standard/order/collations.js';
import { resolveReference } from '../../functions/standard/uri-syntax.js';
import {
	type ExpandedName,
	FN_NAMESPACE,
	lexicalName,
	type Name,
	type PrefixResolver,
	uriQualifiedName,
} from '../../src/model/names.js';
import { checkAnnotations, isVisibility, RESERVED_NAMESPACES } from '../compiler/annotations.js';
import { resolveFunctionName } from '../compiler/calls.js';
import { resolveType } from '../compiler/types.js';
import { type DeclaredFunction, type Linker, type ModuleScope, Scope } from '../plans/scope.js';
import { Routine } from '../runtime/routines.js';
import { type Evaluate, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Declarations, ModuleTree, Source } from '../syntax/tree.js';
import type { GlobalVariable } from './globals.js';
import {
	declarationsOf,
	prefixResolver,
	readDecimalFormats,
	readNamespaces,
	readSetters,
} from './prolog.js';

interface DeclaredVariable {
	readonly variable: GlobalVariable;
	readonly name: Name;
	readonly declaration: Declarations['variable'];
}

/** What a module needs of the program that it is part of. */
export interface ModuleLinker extends Linker {
	readonly baseUri: string | undefined;
	readonly hostPrefix: PrefixResolver;
	/** For a variable that no module declares, which the host or one of its modules must give. */
	undeclaredVariable(name: Name, scope: Scope, at: number): Evaluate;
	newGlobal(name: Name, site: Site, isExternal: boolean): GlobalVariable;
}

/** The arities that a function can be called with. */
function aritiesOf({ parameters }: Declarations['function']): number[] {
	const required = parameters.findLastIndex(({ defaultValue }) => defaultValue === undefined) + 1;
	return Array.from({ length: parameters.length - required + 1 }, (_, more) => required + more);
}

export class Module implements ModuleScope {
	readonly source: Source;
	readonly isMain: boolean;
	readonly setters: ReadonlyMap<string, string>;
	readonly namespaces: ReadonlyMap<string, string>;
	readonly baseUri: string | undefined;
	readonly scope: Scope;
	readonly variables: DeclaredVariable[] = [];
	readonly functions: DeclaredFunction[] = [];
	/** The variable whose initializer is being compiled, which is not in scope there. */
	initializing: DeclaredVariable | undefined = undefined;
	/** By name, with `#arity` for a function. */
	private readonly visible = new Map<string, DeclaredVariable | DeclaredFunction>();
	private readonly exported = new Map<string, DeclaredVariable | DeclaredFunction>();

	constructor(
		readonly tree: ModuleTree,
		private readonly linker: ModuleLinker,
	) {
		this.source = tree.source;
		this.isMain = tree.target === undefined;
		this.setters = readSetters(tree);
		const namespaces = readNamespaces(tree);
		this.namespaces = new Map(namespaces);
		const defaultNamespace = this.setters.get('default element namespace');
		if (defaultNamespace !== undefined) namespaces.set('', defaultNamespace);
		const location = tree.source.uri;
		const baseUri = this.setters.get('base-uri');
		const outerBase = location ?? linker.baseUri;
		this.baseUri = baseUri === undefined ? outerBase : resolveReference(baseUri, outerBase ?? '');

		// A library module means the same whoever imports it.
		const ofHost = this.isMain ? linker.hostPrefix : undefined;
		const resolvePrefix = prefixResolver(namespaces, ofHost, (prefix) =>
			linker.host.namespaceOf(prefix),
		);
		const statics: StaticContext = { location, baseUri, resolvePrefix, decimalFormats: new Map() };
		const scope = new Scope(linker, this, statics);
		this.scope = scope.with({
			statics: {
				...statics,
				decimalFormats: readDecimalFormats(tree, scope),
				defaultCollation: this.defaultCollation(scope),
			},
		});
		for (const declaration of declarationsOf(tree, 'variable')) this.declareVariable(declaration);
		for (const declaration of declarationsOf(tree, 'function')) this.declareFunction(declaration);
	}

	import(other: Module, at: number): void {
		for (const [key, declared] of other.exported) {
			if (this.visible.get(key) !== declared) this.makeVisible(key, declared, at);
		}
	}

	globalVariable(name: Name, scope: Scope, at: number): Evaluate {
		const declared = this.visible.get(uriQualifiedName(name)) as DeclaredVariable | undefined;
		if (declared === undefined || declared === this.initializing)
			return this.linker.undeclaredVariable(name, scope, at);
		const { variable, declaration } = declared;
		const { effects } = this.linker;
		effects.hold(effects.ownerOf(declaration).ofValue);
		return (frame) => variable.valueIn(runOf(frame));
	}

	declaredFunction(name: ExpandedName, arity: number): DeclaredFunction | undefined {
		const declared = this.visible.get(`${uriQualifiedName(name)}#${arity}`) as
			| DeclaredFunction
			| undefined;
		return declared?.declaration.body === undefined ? undefined : declared;
	}

	private defaultCollation(scope: Scope): string | undefined {
		const declaration = declarationsOf(this.tree, 'setter').find(
			({ name }) => name === 'default collation',
		);
		if (declaration === undefined) return undefined;
		const uri = resolveReference(declaration.value, this.baseUri ?? '');
		if (findCollation(uri, undefined) === undefined)
			throw scope.error('XQST0038', unknownCollation(uri), declaration.at);
		return uri;
	}

	private makeVisible(
		key: string,
		declared: DeclaredVariable | DeclaredFunction,
		at: number,
	): void {
		if (this.visible.has(key)) {
			const { name, declaration } = declared;
			const code = declaration.kind === 'function' ? 'XQST0034' : 'XQST0049';
			throw this.scope.error(
				code,
				`the ${declaration.kind} ${lexicalName(name)} is declared twice`,
				at,
			);
		}
		this.visible.set(key, declared);
	}

	private declare(keys: readonly string[], declared: DeclaredVariable | DeclaredFunction): void {
		const { scope, tree } = this;
		const { kind, annotations, at } = declared.declaration;
		const known = checkAnnotations(annotations, scope);
		const visibility = known.filter(isVisibility);
		if (kind === 'variable' && known.length > visibility.length) {
			throw scope.error('XUST0032', 'a variable is neither %updating nor %simple', at);
		}
		if (known.length > visibility.length + 1) {
			throw scope.error('XUST0033', 'there can be only one %updating or %simple', at);
		}
		if (visibility.length > 1) {
			throw scope.error(
				kind === 'function' ? 'XQST0106' : 'XQST0116',
				'there can be only one %public or %private',
				at,
			);
		}
		if (tree.target !== undefined && declared.name.namespaceURI !== tree.target.uri) {
			throw scope.error(
				'XQST0048',
				`${lexicalName(declared.name)} is not in the namespace of its module`,
				at,
			);
		}
		for (const key of keys) {
			this.makeVisible(key, declared, at);
			if (visibility[0] !== 'private') this.exported.set(key, declared);
		}
	}

	private declareVariable(declaration: Declarations['variable']): void {
		const { scope } = this;
		const { type, isExternal } = declaration;
		const name = scope.resolve(declaration.name);
		const variable = this.linker.newGlobal(name, scope.site(declaration.at), isExternal);
		variable.isExternal = isExternal;
		variable.type = type && resolveType(type, scope);
		const declared = { name, declaration, variable };
		this.declare([uriQualifiedName(name)], declared);
		this.variables.push(declared);
	}

	private declareFunction(declaration: Declarations['function']): void {
		const { scope } = this;
		const name = resolveFunctionName(declaration.name, scope);
		if (name.namespaceURI === '')
			throw scope.error('XQST0060', 'a function needs a namespace', declaration.at);
		if (RESERVED_NAMESPACES.has(name.namespaceURI)) {
			const cure = name.namespaceURI === FN_NAMESPACE ? `; name it local:${name.localName}` : '';
			throw scope.error(
				'XQST0045',
				`no function can be declared in ${name.namespaceURI}${cure}`,
				declaration.at,
			);
		}
		const isUpdating = checkAnnotations(declaration.annotations, scope).includes('updating');
		const routine = new Routine(name, scope.site(declaration.at), isUpdating);
		const declared = { name, declaration, routine, scope };
		this.declare(
			aritiesOf(declaration).map((arity) => `${uriQualifiedName(name)}#${arity}`),
			declared,
		);
		this.functions.push(declared);
	}
}
