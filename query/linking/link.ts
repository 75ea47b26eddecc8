// Compiles a main module and all that it imports.

import type { HostLibrary } from '../../engine/host-library.js';
import type { Environment } from '../../functions/context/environment.js';
import type { XPathError } from '../../src/errors.js';
import {
	lexicalName,
	type Name,
	type PrefixResolver,
	uriQualifiedName,
} from '../../src/model/names.js';
import { compileBody, declareSignature } from '../compiler/functions.js';
import { compile } from '../compiler/index.js';
import { bindingCheck, holderTo, resolveType } from '../compiler/types.js';
import { hostVariable } from '../library/host.js';
import { Effects, hasEffect } from '../plans/effects.js';
import type { Linker, Scope, UsedNames } from '../plans/scope.js';
import { Steps } from '../plans/steps.js';
import { type Evaluate, runOf } from '../runtime/run.js';
import { errorAt, Site } from '../syntax/site.js';
import type { ModuleTree } from '../syntax/tree.js';
import { ContextItem, GlobalVariable } from './globals.js';
import { ModuleLoader } from './imports.js';
import { Module, type ModuleLinker } from './module.js';
import { type OutputDeclarations, readOutputDeclarations } from './output-declarations.js';
import { Program, type Undeclared } from './program.js';
import { declarationsOf } from './prolog.js';
import { Unit } from './unit.js';

export interface LinkSettings {
	readonly host: HostLibrary;
	readonly environment: Environment;
	readonly isDraft: boolean;
	readonly hostPrefix: PrefixResolver;
	readonly hostFunctionName: Linker['hostFunctionName'];
	readonly moduleCatalog: ReadonlyMap<string, readonly string[]> | undefined;
	readonly optimizes: boolean;
	/** For serializeAsync. */
	readonly waits: boolean;
}

export interface LinkedQuery {
	readonly program: Program;
	readonly output: OutputDeclarations;
	readonly hostModules: ReadonlySet<string>;
	/** A function of the host's may be given nodes. */
	readonly passesNodes: boolean;
}

class ProgramLinker implements ModuleLinker {
	readonly host: HostLibrary;
	readonly isDraft: boolean;
	readonly optimizes: boolean;
	readonly baseUri: string | undefined;
	readonly hostPrefix: PrefixResolver;
	readonly hostFunctionName: Linker['hostFunctionName'];
	readonly compile = compile;
	farReads = 0;
	readonly updating = { puts: false, changes: false };
	readonly names: UsedNames = {
		sought: new Set(),
		made: new Set(),
		beyond: new Set(),
		namespaces: new Set(),
		external: new Set(),
	};

	readonly main: Module;
	private readonly loader: ModuleLoader;
	private readonly contextItem: ContextItem;
	private readonly undeclared = new Map<string, Undeclared>();
	private globalsUseFocus = false;
	private globalCount = 0;
	private keepingPlaces = 0;

	constructor(
		tree: ModuleTree,
		{
			host,
			environment,
			isDraft,
			hostPrefix,
			hostFunctionName,
			moduleCatalog,
			optimizes,
		}: LinkSettings,
		readonly effects: Effects,
		readonly steps: Steps | undefined,
		trees: Map<string, ModuleTree>,
	) {
		this.host = host;
		this.isDraft = isDraft;
		this.hostFunctionName = hostFunctionName;
		this.optimizes = optimizes;
		this.baseUri = environment.baseUri;
		// V8 would make a closure that is assigned to a field in its old heap, and keep all that it holds.
		const noting: typeof hostPrefix = (prefix) => {
			const uri = hostPrefix(prefix);
			this.names.namespaces.add(uri);
			return uri;
		};
		this.hostPrefix = noting;
		this.contextItem = new ContextItem(new Site(tree.source, 0));
		this.main = new Module(tree, this);

		this.loader = new ModuleLoader(this, environment, moduleCatalog, trees);
	}

	get hostModules(): ReadonlySet<string> {
		return this.loader.ofHost;
	}

	newKeepingPlace(): number {
		return this.keepingPlaces++;
	}

	newGlobal(name: Name, site: Site, isExternal = true): GlobalVariable {
		if (isExternal)
			this.names.external.add(name.namespaceURI ? uriQualifiedName(name) : name.localName);
		return new GlobalVariable(++this.globalCount, name, site, this.contextItem);
	}

	undeclaredVariable(name: Name, scope: Scope, at: number): Evaluate {
		const ofHost = this.hostModules.has(name.namespaceURI)
			? this.host.findVariable(name)
			: undefined;
		if (ofHost !== undefined) return hostVariable(ofHost, scope, at);
		const error = (): XPathError =>
			scope.error('XPST0008', `there is no variable $${lexicalName(name)}`, at);
		if (scope.module !== this.main) throw error();
		const key = uriQualifiedName(name);
		const undeclared = this.undeclared.get(key) ?? {
			variable: this.newGlobal(name, scope.site(at)),
			error,
		};
		this.undeclared.set(key, undeclared);
		return (frame) => undeclared.variable.valueIn(runOf(frame));
	}

	link(): Program {
		const { main, loader, effects } = this;
		const { body, target, source } = main.tree;
		if (body === undefined) {
			const problem = 'this is a library module; only a main module can be run';
			throw errorAt(source, target?.at ?? 0, 'XPST0003', problem);
		}
		loader.loadImports(main);
		const modules = [main, ...loader.libraries.values()];
		for (const { types, variables, scope } of modules) {
			for (const type of types) type.resolve();
			for (const { variable, declaration } of variables)
				variable.type = declaration.type && resolveType(declaration.type, scope);
		}
		const functions = modules.flatMap((module) => module.functions);
		for (const { routine, declaration, scope } of functions) {
			effects.ownerOf(declaration);
			declareSignature(routine, declaration, scope);
		}
		const unit = new Unit(main.scope, (scope) => scope.compileBranch(body, false));
		for (const module of modules) {
			if (module !== main) readOutputDeclarations(module.tree, module.scope);
			this.compileContextItem(module);
			this.compileVariables(module);
		}
		for (const { routine, declaration, scope } of functions) {
			const { body } = declaration;
			const owner = effects.ownerOf(declaration);
			if (body)
				effects.declare(owner, () =>
					compileBody(routine, { ...declaration, body }, scope.inFunction(), owner.ofArguments),
				);
		}
		const acting = modules
			.toReversed()
			.flatMap(({ variables }) => variables)
			.filter(({ declaration }) => hasEffect(effects.ownerOf(declaration).ofCall));
		const undeclared = [...this.undeclared.values()];
		return new Program(
			unit,
			main.scope.site(body.at),
			this.contextItem,
			undeclared,
			acting.map(({ variable }) => variable),
			this.steps?.isOn ?? false,
			this.globalsUseFocus,
			this.names,
			this.updating.puts && !this.updating.changes,
		);
	}

	private compileVariables(module: Module): void {
		for (const declared of module.variables) {
			const { declaration, variable } = declared;
			const { value } = declaration;
			if (value === undefined) continue;
			module.initializing = declared;
			const owner = this.effects.ownerOf(declaration);
			this.effects.reach(owner);
			this.effects.declare(owner, () => {
				variable.initializer = new Unit(module.scope, (scope) => {
					const { evaluate } = scope.compile(value);
					const check = bindingCheck(declaration, scope);
					return { evaluate: check ? (frame) => check(evaluate(frame), runOf(frame)) : evaluate };
				});
				this.globalsUseFocus ||= variable.initializer.usesFocus;
			});
		}
		module.initializing = undefined;
	}

	private compileContextItem(module: Module): void {
		const { scope } = module;
		const [declaration, second] = declarationsOf(module.tree, 'context item');
		if (declaration === undefined) return;
		if (second !== undefined)
			throw scope.error('XQST0099', 'the context item is declared twice', second.at);
		const { type, value, isExternal, isValue, at } = declaration;
		if (!isValue && (type?.occurrence || (type && !type.item)))
			throw scope.error('XPST0003', 'the context item is always one item', at);
		const { contextItem } = this;
		this.globalsUseFocus = true;
		contextItem.site = scope.site(at);
		contextItem.isValue ||= isValue;
		const check =
			type && holderTo(resolveType(type, scope), 'The context item', scope, contextItem.site);
		if (check) contextItem.checks.push(check);
		if (value === undefined) return;
		if (module !== this.main)
			throw scope.error('XQST0113', 'a library module cannot give the context item a value', at);
		contextItem.isExternal = isExternal;
		contextItem.initializer = new Unit(scope, (inner) => inner.compile(value));
	}
}

export function link(tree: ModuleTree, settings: LinkSettings): LinkedQuery {
	const effects = new Effects();
	const steps = settings.waits ? new Steps() : undefined;
	const trees = new Map<string, ModuleTree>();
	const pass = (): LinkedQuery => {
		const linker = new ProgramLinker(tree, settings, effects, steps, trees);
		const output = readOutputDeclarations(tree, linker.main.scope);
		const program = linker.link();
		return { program, output, hostModules: linker.hostModules, passesNodes: effects.passesNodes };
	};
	const first = pass();
	const known = effects.isStale ? pass() : first;
	if (steps === undefined || !effects.mayWait) return known;
	steps.isOn = true;
	return pass();
}
