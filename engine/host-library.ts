// What the host has registered with the engine, as a compiled query finds it.

import { type ExpandedName, XS_NAMESPACE } from '../src/model/names.js';
import { domTree, type Tree } from '../src/model/tree.js';
import { queryAssumptionsOf, verify } from './assumptions.js';
import type { Binding } from './binding.js';
import { ContextMaker } from './contexts.js';
import { CustomFunction } from './custom-functions.js';
import { unsupported, withCodedError } from './errors.js';
import { capture, type EvaluationOptions } from './evaluate.js';
import { Guest, type HostFunction } from './guest.js';
import type { Visitor } from './guest-evaluation.js';
import { isUpdate } from './module-updates.js';
import { intercept, type Signature } from './registry.js';
import type { CallFunction, EngineItem } from './types.js';
import {
	call,
	element,
	functionDeclaration,
	functionReference,
	literal,
	mainModule,
	moduleImport,
	nameElement,
	PRIVATE_NAMESPACE,
	parameter,
	variable,
	type XQueryX,
} from './xqueryx.js';

const ENGINE_NAMESPACE = 'http://fontoxml.com/fontoxpath';
const WRAPPER = { namespaceURI: PRIVATE_NAMESPACE, localName: 'wrapper' };

/** The engine's codes for a module that it does not have, and for a prefix, a function or a variable. */
const NO_MODULE = /^(?:Error: )?XQST0051/;
const ABSENT = /^(?:Error: )?(?:FONS0004|FORG0001|XPST0017|XPST0008)/;

export class HostLibrary {
	/** The engine's table of the host's modules, by their namespaces. */
	private modules: Readonly<Record<string, object>> | undefined = undefined;
	private contexts: ContextMaker | undefined = undefined;

	/** Without a binding, the engine is loaded when it is first needed, and so has nothing registered. */
	constructor(
		private loaded: Binding | undefined,
		private readonly load: () => Binding,
	) {}

	hasRegistered(signature: Signature): boolean {
		return this.loaded?.registry.hostHas(signature) ?? false;
	}

	hasModule(uri: string): boolean {
		const { keys } = Object;
		const catchTable = (object: object): string[] => {
			if (Object.getPrototypeOf(object) === null && uri in object)
				this.modules ??= object as Record<string, object>;
			return keys(object);
		};
		let isThere = false;
		intercept(Object, 'keys', catchTable, () => {
			isThere = this.tryOut([moduleImport(uri)], []) !== undefined;
		});
		if (isThere && this.modules === undefined) throw unsupported('its modules were not found');
		return isThere;
	}

	/** The engine invents a namespace for a prefix under which the host registers a function. */
	namespaceOf(prefix: string): string | undefined {
		const name = call({ namespaceURI: XS_NAMESPACE, localName: 'QName' }, [
			literal('string', `${prefix}:a`),
		]);
		return (this.tryOut([], [name])?.[0].value as ExpandedName | undefined)?.namespaceURI;
	}

	/** `namespaces` are for fontoxpath:evaluate, which takes its prefixes from the query around it. */
	findFunction(
		signature: Signature,
		modules: ReadonlySet<string>,
		namespaces: ReadonlyMap<string, string>,
	): HostFunction | undefined {
		const { arity } = signature;
		if (signature.namespaceURI === PRIVATE_NAMESPACE || signature.namespaceURI === '')
			return undefined;
		const imports = Array.from(modules, moduleImport);
		const [item] = this.tryOut(imports, [functionReference(signature, arity)]) ?? [];
		if (item === undefined) return undefined;
		const wrapper = item.value as CallFunction;
		const { registry, parts } = this.binding;
		const types = parts.functionItems.signatureOf(item);
		const custom = this.hasRegistered(signature)
			? new CustomFunction(wrapper, signature, types.returns as string, registry)
			: undefined;
		const found = { name: signature.localName, call: wrapper, signature: types, custom };
		const names = Array.from({ length: arity }, (_, index) => `#${index}`);
		const staticCall = call(signature, names.map(variable));
		if (signature.namespaceURI === ENGINE_NAMESPACE) {
			const declarations = Array.from(namespaces, ([prefix, uri]) =>
				element('namespaceDecl', element('prefix', prefix), element('uri', uri)),
			);
			const caller: HostFunction['caller'] = { visitor: undefined };
			const options = {
				namespaceResolver: (prefix: string) => caller.visitor?.namespaceOf(prefix) ?? null,
			};
			return {
				...found,
				caller,
				call: this.wrap([...imports, ...declarations], names, staticCall, options) as CallFunction,
			};
		}
		const script = (operands: readonly XQueryX[]): XQueryX =>
			mainModule(imports, call(signature, operands));
		const isUpdating = modules.has(signature.namespaceURI) && isUpdate(this.binding, script, arity);
		return isUpdating ? { ...found, isUpdating, script } : found;
	}

	/** A function that gives a variable of one of the host's modules. It may take the context item. */
	findVariable(
		{ namespaceURI, localName }: ExpandedName,
		takesFocus = false,
	): HostFunction | undefined {
		const reference = element('varRef', nameElement('name', localName, { URI: namespaceURI }));
		const parameters = takesFocus ? ['#focus'] : [];
		const body = element(
			'simpleMapExpr',
			...[...parameters.map(variable), reference].map((one) => element('sequenceExpr', one)),
		);
		const read = this.wrap([moduleImport(namespaceURI)], parameters, body);
		return (
			read && { name: localName, call: read, signature: { parameters: [], returns: 'item()*' } }
		);
	}

	/** Those of all the host's modules, since one may import another. */
	moduleVariables(): ExpandedName[] {
		const lists = Object.values(this.modules ?? {}).flatMap((module) =>
			Object.values(module).filter(Array.isArray),
		);
		return lists.flat().filter((declared) => !('arity' in declared));
	}

	get standardFacade(): object {
		return this.binding.engine.domFacade;
	}

	treeOf(facade: object | null | undefined): Tree {
		return (facade && this.binding.parts.trees.ofFacade(facade)) ?? domTree;
	}

	open(visitor: Visitor): Guest {
		this.contexts ??= new ContextMaker(this.binding);
		return new Guest(
			this.binding,
			this.contexts.make(visitor),
			visitor,
			visitor.hostModules.size > 0 ? this : undefined,
		);
	}

	private get binding(): Binding {
		this.loaded ??= this.load();
		return this.loaded;
	}

	private wrap(
		prolog: readonly XQueryX[],
		names: readonly string[],
		body: XQueryX,
		options?: EvaluationOptions,
	): CallFunction | undefined {
		const declaration = functionDeclaration(WRAPPER, names.map(parameter), body);
		const items = this.tryOut(
			[...prolog, declaration],
			[functionReference(WRAPPER, names.length)],
			options,
		);
		return items?.[0].value as CallFunction | undefined;
	}

	private tryOut(
		prolog: readonly XQueryX[],
		expressions: readonly XQueryX[],
		options?: EvaluationOptions,
	): readonly EngineItem[] | undefined {
		const { binding } = this;
		return withCodedError(() => {
			try {
				return capture(binding, prolog, expressions, options).items;
			} catch (error) {
				if ((expressions.length === 0 ? NO_MODULE : ABSENT).test((error as Error).message))
					return undefined;
				throw error;
			}
		});
	}
}

const libraries = new WeakMap<Binding, HostLibrary>();

export function libraryOf(binding: Binding): HostLibrary {
	let library = libraries.get(binding);
	if (library === undefined) {
		verify(queryAssumptionsOf(binding));
		library = new HostLibrary(binding, () => binding);
		libraries.set(binding, library);
	}
	return library;
}
