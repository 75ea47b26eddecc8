// Reads a test catalog in the format of the W3C QT3 suite.

import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Document, Element } from 'slimdom';
import { cannotRead } from '../functions/context/resources.js';
import { decodeResource, type TextKind } from '../src/input/decode.js';
import { xmlTree } from '../src/input/xml/parse.js';
import type { ExternalText } from '../src/input/xml/scanner.js';
import { resolveLimits } from '../src/limits.js';
import { buildSlimdom } from '../src/model/slimdom-builder.js';
import type { TreeSource } from '../src/model/tree-events.js';

/** An element of the catalog, with the URL against which its `file` attributes resolve. */
export interface Located {
	readonly element: Element;
	readonly url: URL;
}

export interface TestCase extends Located {
	readonly name: string;
	readonly dependencies: readonly Element[];
	readonly environment: Located | undefined;
}

export interface TestSet {
	readonly name: string;
	/** Read on demand, so that a run of a few sets of a full checkout is quick. */
	readCases(): TestCase[];
}

export interface Catalog {
	readonly spec: '3.1' | '4.0';
	readonly sets: readonly TestSet[];
}

export function childrenNamed(parent: Element | undefined, localName: string): Element[] {
	return parent?.children.filter((child) => child.localName === localName) ?? [];
}

export function attribute(element: Element, name: string): string {
	return element.getAttribute(name) ?? '';
}

export function readText(url: URL, kind: TextKind): string {
	return decodeResource({ content: readFileSync(url) }, kind, url.href);
}

export function readXml(url: URL): Document {
	return buildSlimdom(xmlFile(url)) as Document;
}

export function xmlFile(url: URL): TreeSource {
	const readEntity = (systemId: string, base: string | undefined): ExternalText => {
		const entity = new URL(systemId, base);
		if (!existsSync(entity)) throw cannotRead(entity.href, 'there is no such file');
		return { text: readText(entity, 'xml'), uri: entity.href };
	};
	const options = {
		name: url.href,
		baseUri: url.href,
		limits: resolveLimits(undefined),
		readEntity,
	};
	return xmlTree(readText(url, 'xml'), options);
}

/** The text of an element, or of the file that it names. */
export function contentOf({ element, url }: Located, kind: TextKind): string {
	const file = element.getAttribute('file');
	return file === null ? (element.textContent ?? '') : readText(new URL(file, url), kind);
}

function namedEnvironments(parent: Element, url: URL): [string, Located][] {
	return childrenNamed(parent, 'environment').map((element) => [
		attribute(element, 'name'),
		{ element, url },
	]);
}

function readCases(url: URL, shared: readonly [string, Located][]): TestCase[] {
	const root = readXml(url).documentElement as Element;
	const environments = new Map([...shared, ...namedEnvironments(root, url)]);
	const setDependencies = childrenNamed(root, 'dependency');
	return childrenNamed(root, 'test-case').map((element) => {
		const own = childrenNamed(element, 'environment').at(0);
		const reference = own?.getAttribute('ref');
		return {
			name: attribute(element, 'name'),
			element,
			url,
			dependencies: [...setDependencies, ...childrenNamed(element, 'dependency')],
			environment: reference ? environments.get(reference) : own && { element: own, url },
		};
	});
}

export function readCatalog(folder: string): Catalog {
	const url = pathToFileURL(`${folder}/catalog.xml`);
	const root = readXml(url).documentElement as Element;
	const shared = namedEnvironments(root, url);
	return {
		spec: root.getAttribute('version') === '4.0' ? '4.0' : '3.1',
		sets: childrenNamed(root, 'test-set').map((element) => ({
			name: attribute(element, 'name'),
			readCases: () => readCases(new URL(attribute(element, 'file'), url), shared),
		})),
	};
}
