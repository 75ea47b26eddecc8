// XQuery, 4.12. Modules that are read here belong to their query, and never reach the host's registry.

import type { Environment } from '../../functions/context/environment.js';
import { fetchResource, requireResolver, resolveUri } from '../../functions/context/resources.js';
import { descriptionOf, LimitError, XPathError } from '../../src/errors.js';
import { decodeResource } from '../../src/input/decode.js';
import { isModuleNamespace } from '../library/modules.js';
import { parseModule } from '../syntax/module.js';
import type { Declarations, ModuleTree } from '../syntax/tree.js';
import { Module, type ModuleLinker } from './module.js';
import { declarationsOf } from './prolog.js';

type Import = Declarations['import'];

export class ModuleLoader {
	/** By the URI that each was read from. */
	readonly libraries = new Map<string, Module>();
	/** The namespaces of the imported modules that the host has registered with the engine. */
	readonly ofHost = new Set<string>();

	constructor(
		private readonly linker: ModuleLinker,
		private readonly environment: Environment,
		/** Locations by namespace, which go before those that a query gives. */
		private readonly catalog: ReadonlyMap<string, readonly string[]> | undefined,
		/** By URI: the modules that an earlier pass has parsed. */
		private readonly trees: Map<string, ModuleTree>,
	) {}

	/** Modules may import each other. */
	loadImports(module: Module): void {
		const seen = new Set<string>();
		for (const declaration of declarationsOf(module.tree, 'import')) {
			const { uri, at } = declaration;
			if (seen.has(uri)) throw module.scope.error('XQST0047', `${uri} is imported twice`, at);
			seen.add(uri);
			for (const imported of this.find(declaration, module)) module.import(imported, at);
		}
	}

	private find(declaration: Import, importer: Module): Module[] {
		const { uri, at } = declaration;
		const locations = this.catalog?.get(uri) ?? declaration.locations;
		let problem = 'it has no "at", and the host has not registered it';
		try {
			if (locations.length > 0)
				return locations.map((href) => this.load(href, declaration, importer));
		} catch (error) {
			if (
				!(error instanceof XPathError) ||
				error instanceof LimitError ||
				error.code !== 'FOUT1170'
			)
				throw error;
			problem = descriptionOf(error).replace(/^C(.*)\.$/s, 'c$1');
		}
		const known = [...this.libraries.values()].filter(({ tree }) => tree.target?.uri === uri);
		if (locations.length === 0 && known.length > 0) return known;
		if (!this.linker.host.hasModule(uri)) {
			if (isModuleNamespace(uri)) return [];
			throw importer.scope.error(
				'XQST0059',
				`the module ${uri} cannot be imported: ${problem}`,
				at,
			);
		}
		this.ofHost.add(uri);
		return [];
	}

	private load(href: string, { uri, at }: Import, importer: Module): Module {
		const environment = this.environment.within(importer.scope.statics);
		requireResolver(href, environment);
		const location = resolveUri(href, environment.baseUri);
		const known = this.libraries.get(location);
		const tree =
			this.trees.get(location) ??
			parseModule(
				decodeResource(fetchResource(href, environment), 'query', location),
				{ isDraft: this.linker.isDraft, isXPath: false },
				location,
			);
		this.trees.set(location, tree);
		const module = known ?? new Module(tree, this.linker);
		if (tree.target?.uri !== uri)
			throw importer.scope.error('XQST0059', `${location} is no library module for ${uri}`, at);
		if (known !== undefined) return known;
		this.libraries.set(location, module);
		this.loadImports(module);
		return module;
	}
}
