// Lowers a main module and all that it imports to one prolog, and has the engine compile that.

import { type Compiler, moduleImport } from '../../engine/compiler.js';
import { toCodedError } from '../../engine/errors.js';
import { type ExpandedName, element, nameElement, type XQueryX } from '../../engine/xqueryx.js';
import type { Environment } from '../../functions/context/environment.js';
import { XPathError } from '../../src/errors.js';
import {
	lexicalName,
	type Name,
	type PrefixResolver,
	uriQualifiedName,
} from '../../src/model/names.js';
import { lowerDeclaredFunction } from '../lowering/functions.js';
import { lower } from '../lowering/index.js';
import type { Scope, Variable } from '../lowering/scope.js';
import { checked, resolveType } from '../lowering/types.js';
import { errorAt } from '../syntax/scanner.js';
import type { ModuleTree } from '../syntax/tree.js';
import type { Global } from './globals.js';
import { ModuleLoader } from './imports.js';
import { Module, type ModuleHost } from './module.js';
import { type OutputDeclarations, readOutputDeclarations } from './output-declarations.js';
import { Program } from './program.js';
import { declarationsOf } from './prolog.js';

export interface LinkSettings {
	readonly compiler: Compiler;
	readonly environment: Environment;
	readonly hostPrefix: PrefixResolver;
	readonly moduleCatalog?: ReadonlyMap<string, readonly string[]>;
}

export interface LinkedQuery {
	readonly program: Program;
	readonly output: OutputDeclarations;
}

/** No try clause covers the initializer of a global variable. */
const OUTSIDE_ALL = Number.NEGATIVE_INFINITY;

class ProgramLinker implements ModuleHost {
	readonly compiler: Compiler;
	readonly isDraft: boolean;
	readonly baseUri: string | undefined;
	readonly hostPrefix: PrefixResolver;
	readonly lower = lower;
	readonly main: Module;
	readonly program: Program;
	private readonly loader: ModuleLoader;
	private readonly routines: XQueryX[] = [];
	private readonly undeclared = new Map<string, Global>();
	/** By the words in which the engine would report their absence. */
	private readonly expected = new Map<string, () => XPathError>();
	private nameCount = 0;

	constructor(
		tree: ModuleTree,
		{ compiler, environment, hostPrefix, moduleCatalog }: LinkSettings,
	) {
		this.compiler = compiler;
		this.isDraft = environment.rules.hasDraftSyntax;
		this.baseUri = environment.baseUri;
		this.hostPrefix = hostPrefix;
		this.main = new Module(tree, this);
		this.program = new Program(this.main.scope.statics);
		this.loader = new ModuleLoader(this, environment, moduleCatalog);
	}

	freshName(): string {
		return `#${++this.nameCount}`;
	}

	expectFunction(name: ExpandedName, arity: number, error: () => XPathError): void {
		// The engine has all modules in one prolog, so it would find what is private or not imported.
		if (this.modules().some((module) => module.declaredFunction(name, arity))) throw error();
		const { namespaceURI, localName } = name;
		const words = ` ${namespaceURI && `Q{${namespaceURI}}`}${localName} with arity of ${arity} `;
		if (!this.expected.has(words)) this.expected.set(words, error);
	}

	declaredVariable(global: Global, scope: Scope): Variable {
		const { program } = this;
		const reference = (): XQueryX => scope.operation((run) => program.valueOf(global, run));
		return { reference, tryDepth: OUTSIDE_ALL };
	}

	undeclaredVariable(name: Name, scope: Scope, at: number): Variable {
		if (this.loader.ofHost.has(name.namespaceURI)) {
			const reference = element(
				'varRef',
				nameElement('name', name.localName, { URI: name.namespaceURI }),
			);
			return { reference: () => reference, tryDepth: OUTSIDE_ALL };
		}
		const error = (): XPathError =>
			scope.error('XPST0008', `there is no variable $${lexicalName(name)}`, at);
		if (scope.module !== this.main) throw error();
		let global = this.undeclared.get(uriQualifiedName(name));
		if (global === undefined) {
			global = { name, isExternal: true, types: [], statics: scope.statics };
			this.undeclared.set(uriQualifiedName(name), global);
			this.program.undeclared.push({ name, error });
		}
		return this.declaredVariable(global, scope);
	}

	link(): Program {
		const { main, loader, program } = this;
		const { body, target, source } = main.tree;
		if (body === undefined)
			throw errorAt(
				source,
				target?.at ?? 0,
				'XPST0003',
				'this is a library module; only a main module can be run',
			);
		loader.loadImports(main);
		const modules = this.modules();
		this.routines.push(main.scope.refocused().lower(body));
		for (const module of modules) {
			if (module !== main) readOutputDeclarations(module.tree, module.scope);
			this.lowerContextItem(module);
			this.lowerVariables(module);
		}
		const prolog = [
			...Array.from(loader.ofHost, moduleImport),
			// For fontoxpath:evaluate, which takes its prefixes from the query around it.
			...Array.from(main.namespaces, ([prefix, uri]) =>
				element('namespaceDecl', element('prefix', prefix), element('uri', uri)),
			),
			...modules.flatMap(({ functions }) =>
				functions.flatMap((one) => lowerDeclaredFunction(one) ?? []),
			),
		];
		try {
			program.routines = this.compiler.compile(prolog, this.routines);
		} catch (thrown) {
			const error = toCodedError(thrown);
			const isMissing = error instanceof XPathError && error.code === 'XPST0017';
			throw (
				(isMissing && [...this.expected].find(([words]) => error.message.includes(words))?.[1]()) ||
				error
			);
		}
		return program;
	}

	private modules(): Module[] {
		return [this.main, ...this.loader.libraries.values()];
	}

	private lowerVariables(module: Module): void {
		for (const variable of module.variables) {
			const { declaration } = variable;
			if (declaration.value === undefined) continue;
			const scope = module.scope.refocused();
			module.initializing = variable;
			variable.initializer =
				this.routines.push(checked(scope.lower(declaration.value), declaration, scope)) - 1;
			variable.usesFocus = scope.focus.isUsed;
			this.program.globalsUseFocus ||= scope.focus.isUsed;
		}
		module.initializing = undefined;
	}

	private lowerContextItem(module: Module): void {
		const { scope } = module;
		const [declaration, second] = declarationsOf(module.tree, 'context item');
		if (declaration === undefined) return;
		if (second !== undefined)
			throw scope.error('XQST0099', 'the context item is declared twice', second.at);
		const { type, value, isExternal, at } = declaration;
		if (type?.occurrence || (type && !type.item))
			throw scope.error('XPST0003', 'the context item is always one item', at);
		const { program } = this;
		program.globalsUseFocus = true;
		if (type !== undefined) program.contextItem.types.push(resolveType(type, scope));
		if (value === undefined) return;
		if (module !== this.main)
			throw scope.error('XQST0113', 'a library module cannot give the context item a value', at);
		const initializer = this.routines.push(scope.refocused().lower(value)) - 1;
		program.contextItem = { ...program.contextItem, isExternal, initializer };
	}
}

export function link(tree: ModuleTree, settings: LinkSettings): LinkedQuery {
	const linker = new ProgramLinker(tree, settings);
	const output = readOutputDeclarations(tree, linker.main.scope);
	return { program: linker.link(), output };
}
