// Sets up what a test case's environment describes, and runs queries in it.

import { existsSync, readFileSync } from 'node:fs';
import fontoxpath from 'fontoxpath';
import type { Element } from 'slimdom';
import { withCodedErrors } from '../engine/errors.js';
import { bindingFor } from '../engine/register.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { type QueryResult, runQuery } from '../query/serialize-query.js';
import type { Item } from '../src/model/items.js';
import { XMLNS_NAMESPACE } from '../src/model/names.js';
import {
	attribute,
	type Catalog,
	childrenNamed,
	readText,
	readXml,
	type TestCase,
} from './catalog.js';

export interface Evaluated extends QueryResult {
	readonly items: readonly Item[];
}

function literal(text: string): string {
	return `"${text.replaceAll('&', '&amp;').replaceAll('"', '""')}"`;
}

function decimalFormatDeclaration(element: Element): string {
	const [localName, prefix] = attribute(element, 'name').split(':').reverse();
	const name =
		prefix === undefined ? localName : `Q{${element.lookupNamespaceURI(prefix)}}${localName}`;
	const properties = element.attributes
		.filter((one) => one.name !== 'name' && one.namespaceURI !== XMLNS_NAMESPACE)
		.map((one) => `${one.name} = ${literal(one.value)}`);
	return `declare ${name ? `decimal-format ${name}` : 'default decimal-format'} ${properties.join(' ')};`;
}

function namespaceDeclaration(element: Element): string {
	const prefix = attribute(element, 'prefix');
	const uri = literal(attribute(element, 'uri'));
	return prefix === ''
		? `declare default element namespace ${uri};`
		: `declare namespace ${prefix} = ${uri};`;
}

/** The engine keeps library modules for good, and refuses to get one twice. */
const registeredModules = new Set<string>();

export class CaseEnvironment {
	private readonly prolog: string;
	private readonly baseUri: string | undefined;
	private readonly variables: Record<string, unknown> = {};
	private contextItem: unknown;

	constructor(
		private readonly testCase: TestCase,
		private readonly spec: Catalog['spec'],
	) {
		this.prolog = [
			...this.parts('namespace').map(namespaceDeclaration),
			...this.parts('decimal-format').map(decimalFormatDeclaration),
		].join(' ');
		const declaredBase =
			this.parts('static-base-uri').at(0)?.getAttribute('uri') ?? testCase.url.href;
		this.baseUri = declaredBase === '#UNDEFINED' ? undefined : declaredBase;
	}

	/** Reads the sources and modules, and works out the parameters. */
	load(): void {
		for (const source of this.parts('source')) {
			const role = attribute(source, 'role');
			if (role === '.') this.contextItem = readXml(this.fileOf(source));
			else if (role !== '') this.variables[role.slice(1)] = readXml(this.fileOf(source));
		}
		for (const parameter of this.parts('param')) {
			const { items } = this.evaluate(attribute(parameter, 'select'));
			this.variables[attribute(parameter, 'name')] = bindingFor().variable(items);
		}
		for (const item of this.parts('context-item')) {
			this.contextItem = fontoxpath.evaluateXPath(attribute(item, 'select'));
		}
		for (const module of childrenNamed(this.testCase.element, 'module')) {
			const url = new URL(attribute(module, 'file'), this.testCase.url);
			if (!registeredModules.has(url.href)) fontoxpath.registerXQueryModule(readText(url, 'query'));
			registeredModules.add(url.href);
		}
	}

	/** `result`, if given, is the value of $result. */
	evaluate(query: string, result?: readonly Item[]): Evaluated {
		const { spec, baseUri, contextItem, resolveResource } = this;
		const variables = {
			...this.variables,
			...(result && { result: bindingFor().variable(result) }),
		};
		// The environment's declarations go after a version declaration, if there is one.
		const text = query.replace(/^(?:\s*xquery\s[^;]*;)?/, (version) => version + this.prolog);
		const run = runQuery(text, { spec, baseUri, contextItem, variables, resolveResource });
		return { ...run, items: [...withCodedErrors(run.items)] };
	}

	private readonly resolveResource: ResourceResolver = (uri) => {
		const resource = this.parts('resource').find((element) => attribute(element, 'uri') === uri);
		const url = resource ? this.fileOf(resource) : new URL(uri);
		if (url.protocol !== 'file:' || !existsSync(url)) return undefined;
		return {
			content: readFileSync(url),
			encoding: resource?.getAttribute('encoding') ?? undefined,
		};
	};

	private parts(localName: string): Element[] {
		return childrenNamed(this.testCase.environment?.element, localName);
	}

	private fileOf(element: Element): URL {
		return new URL(attribute(element, 'file'), this.testCase.environment?.url);
	}
}
