// Reading text, bytes and XML, with the draft's options.

import { perEvaluation } from '../functions/context/call-context.js';
import { type OptionValues, oneOf, readOptions } from '../functions/context/options.js';
import { fetchStable, xmlOptions } from '../functions/context/resources.js';
import { retrieve } from '../functions/standard/documents.js';
import { stringOf } from '../functions/standard/strings.js';
import { resolveReference } from '../functions/standard/uri-syntax.js';
import { binary, bytesOf, isBinaryAtomic } from '../functions/values/binary.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import type { QueryNode } from '../query/nodes/node.js';
import { attempt } from '../query/plans/variables.js';
import type { RunContext } from '../query/runtime/run-context.js';
import { XPathError } from '../src/errors.js';
import { decodeResource } from '../src/input/decode.js';
import { xmlTree } from '../src/input/xml/parse.js';
import { isWhitespace, withLineFeeds } from '../src/model/characters.js';
import { asBoolean, asOptionalString, asString } from '../src/model/conversion.js';
import { type Item, MapItem } from '../src/model/items.js';
import { XML_NAMESPACE } from '../src/model/names.js';
import type { Sequence } from '../src/model/sequences.js';
import type { DoctypeDeclaration, Location } from '../src/model/source-form.js';
import { sendText, type TreeHandler, type TreeSource } from '../src/model/tree-events.js';
import { DRAFT_RULES, type SpecRules } from '../src/settings.js';
import { callOlder } from './older.js';

const XML_OPTIONS = {
	'base-uri': asOptionalString,
	'dtd-validation': asBoolean,
	'retain-location': asBoolean,
	stable: asBoolean,
	'strip-space': (items: readonly Item[], what: string, rules: SpecRules): boolean =>
		typeof items[0] === 'string'
			? oneOf(['none', 'all'], 'XPTY0004')(items, what, rules) === 'all'
			: items.length > 0 && asBoolean(items, what),
	trusted: asBoolean,
	'use-xsi-schema-location': asBoolean,
	xinclude: asBoolean,
	'xsd-validation': asString,
};
type XmlSettings = OptionValues<typeof XML_OPTIONS>;

function readXmlOptions(map: MapItem | undefined): XmlSettings {
	const options = readOptions(map, XML_OPTIONS, DRAFT_RULES);
	if ((options['xsd-validation'] ?? 'skip') !== 'skip')
		throw new XPathError(
			'FODC0009',
			'The option xsd-validation is not supported: there are no schemas.',
		);
	const unsupported = (['dtd-validation', 'xinclude'] as const).find((name) => options[name]);
	if (unsupported) throw new XPathError('FODC0013', `The option ${unsupported} is not supported.`);
	return options;
}

/** Leaves out the text nodes that are all whitespace, but where `xml:space` is `preserve`. */
function withoutSpace({ root, source, send }: TreeSource): TreeSource {
	function filter(next: TreeHandler): TreeHandler & { endDocument(): void } {
		const preserves = [false];
		let text = '';
		const flushed =
			<Args extends unknown[]>(event: (...args: Args) => void) =>
			(...args: Args): void => {
				if (preserves.at(-1) || !isWhitespace(text)) sendText(next, text);
				text = '';
				event(...args);
			};
		return {
			pool: next.pool,
			endDocument: flushed(() => {}),
			startElement: flushed((name) => {
				preserves.push(preserves[preserves.length - 1]);
				next.startElement(name);
			}),
			attribute(name, value, from, to) {
				if (name.namespaceURI === XML_NAMESPACE && name.localName === 'space')
					preserves[preserves.length - 1] = value.slice(from, to) === 'preserve';
				next.attribute(name, value, from, to);
			},
			endElement: flushed(() => {
				preserves.pop();
				next.endElement();
			}),
			text(part, from, to) {
				text += part.slice(from, to);
			},
			section({ data, unread }) {
				if (unread) throw unread.error();
				text += data;
			},
			comment: flushed((data: string) => next.comment(data)),
			processingInstruction: flushed((target: string, data: string) =>
				next.processingInstruction(target, data),
			),
			doctype: flushed((declaration: DoctypeDeclaration) => next.doctype(declaration)),
		};
	}
	return {
		root,
		source,
		send(handler) {
			const own = filter(handler);
			send(own);
			own.endDocument();
		},
	};
}

/** `trusted: true()` gives no more than the host's setting externalEntities has. */
function parse(
	text: string,
	name: string,
	root: 'document' | 'fragment',
	options: XmlSettings,
	location: Location,
	context: RunContext,
): QueryNode {
	const refuse = (): never => {
		throw new XPathError(
			'FODC0016',
			`${name} has an external entity, and the option trusted is false.`,
		);
	};
	const own = xmlOptions(name, location.baseUri, context.environment);
	const tree = xmlTree(
		text,
		options.trusted === false ? { ...own, readEntity: refuse } : own,
		root,
	);
	return context.build(options['strip-space'] ? withoutSpace(tree) : tree, location);
}

function xmlParser(name: string, root: 'document' | 'fragment', content: string): LibraryFunction {
	return define(
		`${name}($value as (xs:string | xs:hexBinary | xs:base64Binary)?, $options as map(*)? := ()) as document-node(${content})?`,
		{
			readsResources: true,
			run(value, map, context) {
				const options = readXmlOptions(map);
				if (value === undefined) return null;
				const what = `The argument of ${name}`;
				const text = isBinaryAtomic(value)
					? decodeResource({ content: bytesOf(value) }, 'xml', what)
					: stringOf(value);
				const { baseUri } = context.environment;
				const given = options['base-uri'];
				return parse(
					text,
					what,
					root,
					options,
					{ baseUri: given === undefined ? baseUri : resolveReference(given, baseUri ?? '') },
					context,
				);
			},
		},
	);
}

const knownVariants = perEvaluation(() => new Map<string, QueryNode>());

function readDocument(
	href: string | undefined,
	map: MapItem | undefined,
	context: RunContext,
): Sequence {
	const options = readXmlOptions(map);
	if (href === undefined || (!options['strip-space'] && options.trusted !== false))
		return callOlder('doc', href, context);
	const resource = retrieve(href, 'FODC0005', () => fetchStable(href, context));
	const { uri } = resource;
	const key = `${options['strip-space']} ${options.trusted} ${uri}`;
	const known = knownVariants(context);
	if (!known.has(key))
		known.set(
			key,
			parse(
				decodeResource(resource, 'xml', uri),
				uri,
				'document',
				options,
				{ baseUri: uri, documentUri: uri },
				context,
			),
		);
	return known.get(key) as QueryNode;
}

const TEXT_OPTIONS = { encoding: asOptionalString, 'normalize-newlines': asBoolean };

function textReader(name: string, returns: string): LibraryFunction {
	return define(
		`${name}($source as xs:string?, $options as (xs:string | map(*))? := ()) as ${returns}`,
		{
			readsResources: true,
			run(href, given, context) {
				const options: OptionValues<typeof TEXT_OPTIONS> =
					given instanceof MapItem
						? readOptions(given, TEXT_OPTIONS, DRAFT_RULES)
						: { encoding: given === undefined ? given : stringOf(given) };
				const result = callOlder(name, href, options.encoding, context);
				return options['normalize-newlines'] && typeof result === 'string'
					? withLineFeeds(result)
					: result;
			},
		},
	);
}

export const RESOURCE_FUNCTIONS: readonly LibraryFunction[] = [
	xmlParser('parse-xml', 'document', '*'),
	xmlParser('parse-xml-fragment', 'fragment', ''),
	define('doc($source as xs:string?, $options as map(*)? := ()) as document-node()?', {
		readsResources: true,
		run: readDocument,
	}),
	define('doc-available($source as xs:string?, $options as map(*)? := ()) as xs:boolean', {
		readsResources: true,
		run(href, options, context) {
			readXmlOptions(options);
			return (attempt(() => readDocument(href, options, context)) ?? null) !== null;
		},
	}),
	textReader('unparsed-text', 'xs:string?'),
	textReader('unparsed-text-lines', 'xs:string*'),
	textReader('unparsed-text-available', 'xs:boolean'),
	define('unparsed-binary($source as xs:string?) as xs:base64Binary?', {
		readsResources: true,
		run(href, context) {
			if (href === undefined) return null;
			const { content } = fetchStable(href, context);
			return binary(typeof content === 'string' ? new TextEncoder().encode(content) : content);
		},
	}),
];
