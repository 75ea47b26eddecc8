// Assembles the markup pipeline. A stage is in it only if a parameter needs it.

import { XPathError } from '../errors.js';
import { createExpander } from '../output/character-expansion.js';
import type { Output } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import { HtmlEmitter } from './emitters/html-emitter.js';
import { TextEmitter } from './emitters/text-emitter.js';
import { XmlEmitter } from './emitters/xml-emitter.js';
import type { MarkupHandler } from './events.js';
import { AttributeSorter } from './filters/attribute-sorter.js';
import { Canonicalizer } from './filters/canonicalizer.js';
import { CdataSections } from './filters/cdata-sections.js';
import { CharacterExpansion } from './filters/character-expansion.js';
import { ContentTypeMeta } from './filters/content-type-meta.js';
import { HtmlIndenter } from './filters/html-indenter.js';
import { HtmlTextWrapper } from './filters/html-text-wrapper.js';
import { NamespaceFixup } from './filters/namespace-fixup.js';
import { PrefixNormalizer } from './filters/prefix-normalizer.js';
import { PrologWriter } from './filters/prolog-writer.js';
import { SingleRootCheck } from './filters/single-root-check.js';
import { TextMerger } from './filters/text-merger.js';
import { UriEscaper } from './filters/uri-escaper.js';
import { XmlIndenter } from './filters/xml-indenter.js';

// Each function wraps `next` in stages, so the stage that is added last gets the events first.

export function createPipeline(options: OutputOptions, output: Output): MarkupHandler {
	if (options.method === 'text') {
		return addCharacterStages(new TextEmitter(options, output), options);
	}
	let next: MarkupHandler =
		options.method === 'html' ? new HtmlEmitter(options, output) : new XmlEmitter(options, output);
	next = addLayoutStages(next, options);
	next = addCharacterStages(next, options);
	next = addTreeStages(next, options);
	return addDocumentCheck(next, options);
}

function addLayoutStages(emitter: MarkupHandler, options: OutputOptions): MarkupHandler {
	const { method, indent, lineLength } = options;
	let next = emitter;
	const hasProlog = options.xmlDeclaration || options.needsDeclaration || options.keepDoctype;
	if (method !== 'xml' || hasProlog || hasDoctype(options)) {
		next = new PrologWriter(next, options);
	}
	if (indent && method === 'xml') next = new XmlIndenter(next, options);
	if (indent && method !== 'xml') {
		if (lineLength !== undefined) next = new HtmlTextWrapper(next, lineLength, options);
		next = new HtmlIndenter(next, options);
	}
	if (options.canonical) next = new Canonicalizer(next);
	if (options.attributeOrder.length > 0) next = new AttributeSorter(next, options.attributeOrder);
	return next;
}

function addCharacterStages(downstream: MarkupHandler, options: OutputOptions): MarkupHandler {
	const hasCdata =
		options.keepCdata || (options.cdataElements.length > 0 && options.method !== 'text');
	const expand = createExpander(options);
	let next = downstream;
	if (expand !== undefined) next = new CharacterExpansion(next, expand);
	if (hasCdata) next = new CdataSections(next, options);
	if (joinsText(options)) next = new TextMerger(next);
	return next;
}

export function joinsText({ method, cdataElements, normalizationForm }: OutputOptions): boolean {
	return (cdataElements.length > 0 && method !== 'text') || normalizationForm !== 'none';
}

function addTreeStages(downstream: MarkupHandler, options: OutputOptions): MarkupHandler {
	let next: MarkupHandler = new NamespaceFixup(downstream, options.undeclarePrefixes);
	if (options.method === 'xml') return next;
	if (options.escapeUriAttributes) next = new UriEscaper(next, options);
	if (options.includeContentType) next = new ContentTypeMeta(next, options);
	if (options.html5) next = new PrefixNormalizer(next);
	return next;
}

function hasDoctype({ doctypeSystem, internalSubset }: OutputOptions): boolean {
	return doctypeSystem !== '' || internalSubset !== '';
}

export function addDocumentCheck(next: MarkupHandler, options: OutputOptions): MarkupHandler {
	const check = (code: string, reason: string, requiresRoot: boolean): MarkupHandler =>
		new SingleRootCheck(
			next,
			(found) => new XPathError(code, `${reason} needs one document, but the result has ${found}.`),
			requiresRoot,
		);
	if (options.canonical) return check('SERE0024', 'canonical', true);
	if (options.requireWellFormed) return check('SERE0003', 'require-well-formed', true);
	if (options.method === 'html') return next;
	if (options.standalone !== 'omit') return check('SEPM0004', 'standalone', false);
	return hasDoctype(options) ? check('SEPM0004', 'A document type declaration', false) : next;
}
