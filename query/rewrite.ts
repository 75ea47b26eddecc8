// Rewrites a parsed query (XQueryX) so that it calls the private functions of the binding.

import type { Document, Element } from 'slimdom';
import { PRIVATE_NAMESPACE } from '../engine/registry.js';
import { XPathError } from '../src/errors.js';

const XQUERYX = 'http://www.w3.org/2005/XQueryX';

function child(parent: Element | undefined, localName: string): Element | undefined {
	return parent?.children.find((element) => element.localName === localName);
}

class Rewriter {
	constructor(private readonly document: Document) {}

	/** Makes `expression` the first argument of a call, which takes its place. */
	wrap(expression: Element, functionName: string, ...strings: string[]): Element {
		const args = this.element('arguments');
		const call = this.element('functionCallExpr', this.name('functionName', functionName), args);
		expression.replaceWith(call);
		const literals = strings.map((text) =>
			this.element('stringConstantExpr', this.element('value', text)),
		);
		args.append(expression, ...literals);
		return call;
	}

	/** `inherited` are the prefixes that enclosing direct constructors declare. */
	restoreConstructors(expression: Element, inherited: ReadonlyMap<string, string>): void {
		const isElement = expression.localName === 'elementConstructor';
		const declared = isElement ? namespaceDeclarations(expression) : [];
		const inScope = declared.length === 0 ? inherited : new Map([...inherited, ...declared]);
		for (const part of expression.children) this.restoreConstructors(part, inScope);

		if (isElement) this.keepNamespaces(expression, inScope);
		else if (expression.localName === 'computedDocumentConstructor') {
			this.constructDocument(expression);
		}
	}

	/** The engine drops declarations that no name uses, though content such as xsi:type may. */
	private keepNamespaces(element: Element, inScope: ReadonlyMap<string, string>): void {
		const hasPrefix = Boolean(child(element, 'tagName')?.getAttributeNS(XQUERYX, 'prefix'));
		let expression = element;
		// Each declaration goes in front of the attributes, so the last is added first.
		for (const [prefix, uri] of [...inScope].reverse()) {
			if (prefix !== '' || hasPrefix) expression = this.wrap(expression, 'declare', prefix, uri);
		}
	}

	/** The engine cannot construct a document, but an element has the same rules for content. */
	private constructDocument(expression: Element): void {
		const content = child(expression, 'argExpr')?.children ?? [];
		const wrapper = this.element(
			'computedElementConstructor',
			this.name('tagName', 'document'),
			...(content.length === 0 ? [] : [this.element('contentExpr', ...content)]),
		);
		expression.replaceWith(wrapper);
		this.wrap(wrapper, 'document');
	}

	private element(localName: string, ...content: (Element | string)[]): Element {
		const element = this.document.createElementNS(XQUERYX, `xqx:${localName}`);
		element.append(...content);
		return element;
	}

	private name(role: string, localName: string): Element {
		const name = this.element(role, localName);
		name.setAttributeNS(XQUERYX, 'xqx:URI', PRIVATE_NAMESPACE);
		return name;
	}
}

function namespaceDeclarations(element: Element): [prefix: string, uri: string][] {
	return (child(element, 'attributeList')?.children ?? [])
		.filter(({ localName }) => localName === 'namespaceDeclaration')
		.map((declaration) => [
			child(declaration, 'prefix')?.textContent ?? '',
			child(declaration, 'uri')?.textContent ?? '',
		]);
}

/** Restores what the engine's constructors leave out, and passes the body's value to `result`. */
export function rewriteModule(module: Element): void {
	const body = child(child(module, 'mainModule'), 'queryBody');
	if (body === undefined) {
		throw new XPathError('XPST0003', 'This is a library module; only a main module can be run.');
	}
	const rewriter = new Rewriter(module.ownerDocument as Document);
	rewriter.restoreConstructors(module, new Map());
	rewriter.wrap(body.children[0], 'result');
}
