// Sets up what a test case's environment describes, and runs queries in it.

import '../entries/draft.js';
import { existsSync, readFileSync } from 'node:fs';
import type { Element } from 'slimdom';
import type { ResourceResolver } from '../functions/context/environment.js';
import { hostLibrary } from '../query/compile-query.js';
import { buildTable } from '../query/nodes/table/builder.js';
import type { Table } from '../query/nodes/table/table.js';
import { rootOfTable } from '../query/nodes/table/table-node.js';
import { PreparedQuery } from '../query/prepared-query.js';
import type { Session } from '../query/session.js';
import type { Item } from '../src/model/items.js';
import { XMLNS_NAMESPACE } from '../src/model/names.js';
import { xpathToXQuery } from './applicability.js';
import { attribute, type Catalog, childrenNamed, type TestCase, xmlFile } from './catalog.js';
import { Sandpit } from './sandpit.js';

export interface Evaluated extends Pick<Session, 'parameters' | 'environment'> {
	readonly items: readonly Item[];
	readonly changedTrees?: ReadonlyMap<Item, Item> | undefined;
}

function literal(text: string): string {
	return `"${text.replaceAll('&', '&amp;').replaceAll('"', '""')}"`;
}

function expandedName(element: Element): string {
	const [localName, prefix] = attribute(element, 'name').split(':').reverse();
	return prefix === undefined ? localName : `Q{${element.lookupNamespaceURI(prefix)}}${localName}`;
}

function decimalFormatDeclaration(element: Element): string {
	const name = expandedName(element);
	const properties = element.attributes
		.filter((one) => one.name !== 'name' && one.namespaceURI !== XMLNS_NAMESPACE)
		.map((one) => `${one.name} = ${literal(one.value)}`);
	return `declare ${name ? `decimal-format ${name}` : 'default decimal-format'} ${properties.join(' ')};`;
}

/** Many cases share a few large sources, which no update changes. */
const sources = new Map<string, Table>();

function loadSource(url: URL, documentUri: string): Item {
	const table = sources.get(url.href) ?? buildTable(xmlFile(url));
	sources.set(url.href, table);
	return rootOfTable(table, { baseUri: documentUri, documentUri });
}

export class CaseEnvironment {
	private readonly prolog: string;
	private readonly baseUri: string | undefined;
	private readonly namespaces: ReadonlyMap<string, string>;
	private readonly variables = new Map<string, readonly Item[]>();
	private readonly moduleCatalog = new Map<string, string[]>();
	/** What the case has put, by URI. */
	private readonly written = new Map<string, Uint8Array>();
	private focus: Item | undefined;
	private sandpit: Sandpit | undefined;

	constructor(
		private readonly testCase: TestCase,
		private readonly spec: Catalog['spec'],
	) {
		const collations = this.parts('collation').filter(
			(one) => attribute(one, 'default') === 'true',
		);
		this.prolog = [
			...collations.map((one) => `declare default collation ${literal(attribute(one, 'uri'))};`),
			...this.parts('decimal-format').map(decimalFormatDeclaration),
		].join(' ');
		this.namespaces = new Map(
			this.parts('namespace').map((one) => [attribute(one, 'prefix'), attribute(one, 'uri')]),
		);
		const declaredBase =
			this.parts('static-base-uri').at(0)?.getAttribute('uri') ?? testCase.url.href;
		this.baseUri = declaredBase === '#UNDEFINED' ? undefined : declaredBase;
	}

	/** Reads the sources, and works out the parameters. */
	load(): void {
		for (const one of this.parts('sandpit'))
			this.sandpit = new Sandpit(new URL(attribute(one, 'path'), this.testCase.environment?.url));
		for (const source of this.parts('source')) {
			const role = attribute(source, 'role');
			if (role === '') continue;
			const item = loadSource(this.fileOf(source), this.uriOf(source));
			if (role === '.') this.focus = item;
			else this.variables.set(role.slice(1), [item]);
		}
		for (const parameter of this.parts('param').filter((one) => one.hasAttribute('select'))) {
			this.variables.set(
				expandedName(parameter),
				this.evaluate(attribute(parameter, 'select')).items,
			);
		}
		for (const item of this.parts('context-item'))
			[this.focus] = this.evaluate(attribute(item, 'select')).items;
		for (const module of childrenNamed(this.testCase.element, 'module')) {
			const uri = attribute(module, 'uri');
			const { href } = new URL(attribute(module, 'file'), this.testCase.url);
			this.moduleCatalog.set(uri, [...(this.moduleCatalog.get(uri) ?? []), href]);
		}
	}

	close(): void {
		this.sandpit?.remove();
	}

	/** The document that an update works on is the context item of the next query. */
	update(query: string): void {
		const { items, changedTrees } = this.evaluate(query);
		const changed = (item: Item): Item => changedTrees?.get(item) ?? item;
		for (const [name, value] of this.variables) this.variables.set(name, value.map(changed));
		this.focus &&= changed(this.focus);
		const mutable = this.parts('source').find((one) => attribute(one, 'mutable') === 'true');
		const role = mutable && attribute(mutable, 'role');
		if (role !== '.') this.focus = this.variables.get(role?.slice(1) ?? '')?.[0] ?? items[0];
	}

	/** The assertions of the 3.1 suite are XPath, and some of the later one are XQuery. */
	assert(expression: string, result: readonly Item[]): readonly Item[] {
		return this.evaluate(this.spec === '3.1' ? xpathToXQuery(expression) : expression, result)
			.items;
	}

	/** `result`, if given, is the value of $result. */
	evaluate(query: string, result?: readonly Item[]): Evaluated {
		const { spec, resolveResource, moduleCatalog } = this;
		const baseUri = this.sandpit
			? `${this.sandpit.fileSystem.resolveResource.baseUri}query.xq`
			: this.baseUri;
		const variables = new Map(result ? [...this.variables, ['result', result]] : this.variables);
		// The environment's declarations go after a version declaration, if there is one.
		const text = query.replace(/^(?:\s*xquery\s[^;]*;)?/, (version) => version + this.prolog);
		const namespaceResolver = (prefix: string): string | undefined => this.namespaces.get(prefix);
		const options = {
			spec,
			baseUri,
			externalEntities: true,
			resolveResource,
			namespaceResolver,
			fileSystem: this.sandpit?.fileSystem,
			writeResource: (uri: string, bytes: Uint8Array) => this.written.set(uri, bytes),
		};
		const session = new PreparedQuery(text, hostLibrary).open(options, {
			variables,
			moduleCatalog,
			logger() {},
		});
		// The 4.0 suite also gives an assertion the result as its context value.
		const focus = spec === '4.0' && result?.length === 1 ? result[0] : this.focus;
		const { parameters, environment } = session;
		const items = [...session.evaluate(focus)];
		session.deliver();
		return { parameters, environment, items, changedTrees: session.host.run.changedTrees };
	}

	private readonly resolveResource: ResourceResolver = Object.assign(
		(uri: string) => {
			const content = this.written.get(uri);
			if (content) return { content };
			const known = [...this.parts('resource'), ...this.parts('source')].find(
				(one) => this.uriOf(one) === uri,
			);
			const url = known ? this.fileOf(known) : new URL(uri);
			if (url.protocol !== 'file:' || !existsSync(url)) return undefined;
			return { content: readFileSync(url), encoding: known?.getAttribute('encoding') ?? undefined };
		},
		{
			list: (uri: string) => {
				const collection = this.parts('collection').find(
					(one) => (attribute(one, 'uri') && this.uriOf(one)) === uri,
				);
				return (
					collection && childrenNamed(collection, 'source').map((one) => this.fileOf(one).href)
				);
			},
		},
	);

	private parts(localName: string): Element[] {
		return childrenNamed(this.testCase.environment?.element, localName);
	}

	private fileOf(element: Element): URL {
		return new URL(attribute(element, 'file'), this.testCase.environment?.url);
	}

	/** A relative `uri` means what it would in the query. */
	private uriOf(element: Element): string {
		const uri = attribute(element, 'uri');
		return uri && URL.canParse(uri, this.baseUri)
			? new URL(uri, this.baseUri).href
			: this.fileOf(element).href;
	}
}
