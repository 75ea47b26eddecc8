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
import {
	annotationValues,
	checkAnnotations,
	isVisibility,
	RESERVED_NAMESPACES,
} from '../compiler/annotations.js';
import { resolveFunctionName } from '../compiler/calls.js';
import { type Language, XQUERY_31, XQUERY_40 } from '../language.js';
import { type DeclaredFunction, type Linker, type ModuleScope, Scope } from '../plans/scope.js';
import { Routine } from '../runtime/routines.js';
import { type Evaluate, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Declarations, ModuleTree, Source } from '../syntax/tree.js';
import type { ResolvedItemType } from '../types/subtyping.js';
import { DeclaredType } from './declared-type.js';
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

type Declared = DeclaredVariable | DeclaredFunction | DeclaredType;

const TWICE = { function: 'XQST0034', variable: 'XQST0049', type: 'XQST0146' };

/** What a module needs of the program that it is part of. */
export interface ModuleLinker extends Linker {
	readonly baseUri: string | undefined;
	/** Whether a module that declares no version is of 4.0. */
	readonly isDraft: boolean;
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
	readonly language: Language;
	readonly types: DeclaredType[] = [];
	readonly setters: ReadonlyMap<string, string>;
	readonly namespaces: ReadonlyMap<string, string>;
	readonly baseUri: string | undefined;
	readonly scope: Scope;
	readonly variables: DeclaredVariable[] = [];
	readonly functions: DeclaredFunction[] = [];
	/** The variable whose initializer is being compiled, which is not in scope there. */
	initializing: DeclaredVariable | undefined = undefined;
	/** By name, with `#arity` for a function. */
	private readonly visible = new Map<string, Declared>();
	private readonly exported = new Map<string, Declared>();

	constructor(
		readonly tree: ModuleTree,
		private readonly linker: ModuleLinker,
	) {
		this.source = tree.source;
		this.isMain = tree.target === undefined;
		this.language = tree.isDraft ? XQUERY_40 : XQUERY_31;
		this.setters = readSetters(tree);
		const namespaces = readNamespaces(tree);
		this.namespaces = new Map(namespaces);
		const defaultNamespace = this.setters.get('default element namespace');
		if (defaultNamespace !== undefined)
			namespaces.set(
				'',
				defaultNamespace === '##any' && this.language.hasAnyNamespace ? '' : defaultNamespace,
			);
		const location = tree.source.uri;
		const baseUri = this.setters.get('base-uri');
		const outerBase = location ?? linker.baseUri;
		this.baseUri = baseUri === undefined ? outerBase : resolveReference(baseUri, outerBase ?? '');

		// A library module means the same whoever imports it.
		const ofHost = this.isMain ? linker.hostPrefix : undefined;
		const resolvePrefix = prefixResolver(namespaces, ofHost, (prefix) =>
			linker.host.namespaceOf(prefix),
		);
		const statics: StaticContext = {
			location,
			baseUri,
			resolvePrefix,
			decimalFormats: new Map(),
			ordersAll: this.language.ordersAll,
		};
		const scope = new Scope(linker, this, statics);
		this.scope = scope.with({
			statics: {
				...statics,
				decimalFormats: readDecimalFormats(tree, scope),
				defaultCollation: this.defaultCollation(scope),
			},
		});
		for (const declaration of declarationsOf(tree, 'type')) this.declareType(declaration);
		for (const declaration of declarationsOf(tree, 'variable')) this.declareVariable(declaration);
		for (const declaration of declarationsOf(tree, 'function')) this.declareFunction(declaration);
	}

	import(other: Module, at: number): void {
		for (const [key, declared] of other.exported) {
			if (this.visible.get(key) !== declared) this.makeVisible(key, declared, at);
		}
	}

	globalVariable(name: Name, scope: Scope, at: number): Evaluate {
		this.linker.farReads++;
		const declared = this.visible.get(uriQualifiedName(name)) as DeclaredVariable | undefined;
		if (
			declared === undefined ||
			(declared === this.initializing && !this.language.hasRecursiveVariables)
		)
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

	declaredType(name: ExpandedName): ResolvedItemType | undefined {
		return (
			this.visible.get(`type ${uriQualifiedName(name)}`) as DeclaredType | undefined
		)?.resolve();
	}

	private declareType(declaration: Declarations['type']): void {
		const declared = new DeclaredType(declaration, this.scope);
		this.declare([`type ${uriQualifiedName(declared.name)}`], declared);
		this.types.push(declared);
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

	private makeVisible(key: string, declared: Declared, at: number): void {
		if (this.visible.has(key)) {
			const { name, declaration } = declared;
			throw this.scope.error(
				TWICE[declaration.kind],
				`the ${declaration.kind} ${lexicalName(name)} is declared twice`,
				at,
			);
		}
		this.visible.set(key, declared);
	}

	private declare(keys: readonly string[], declared: Declared): void {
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
		const isLocal = this.language.hasPlainFunctionNames && visibility[0] === 'private';
		if (tree.target !== undefined && declared.name.namespaceURI !== tree.target.uri && !isLocal) {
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
		const { isExternal } = declaration;
		const name = scope.resolve(declaration.name);
		const variable = this.linker.newGlobal(name, scope.site(declaration.at), isExternal);
		variable.isExternal = isExternal;
		const declared = { name, declaration, variable };
		this.declare([uriQualifiedName(name)], declared);
		this.variables.push(declared);
	}

	private declareFunction(declaration: Declarations['function']): void {
		const { scope } = this;
		const isPlain =
			this.language.hasPlainFunctionNames && !this.setters.has('default function namespace');
		const name = declaration.isConstructor
			? scope.resolveElement(declaration.name)
			: isPlain
				? scope.resolve(declaration.name)
				: resolveFunctionName(declaration.name, scope);
		if (name.namespaceURI === '' && !this.language.hasPlainFunctionNames)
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
		routine.annotations = annotationValues(declaration.annotations, scope);
		const declared = { name, declaration, routine, scope };
		this.declare(
			aritiesOf(declaration).map((arity) => `${uriQualifiedName(name)}#${arity}`),
			declared,
		);
		this.functions.push(declared);
	}
}
