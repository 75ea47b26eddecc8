// fn:map-to-element, the inverse of fn:element-to-map.

import { type OptionValues, readOptions } from '../functions/context/options.js';
import { xmlOptions } from '../functions/context/resources.js';
import { entriesOf } from '../functions/standard/containers/edited-map.js';
import { CONVERSION_OPTIONS } from '../functions/standard/element-to-map/functions.js';
import { castToString } from '../functions/values/cast.js';
import { define } from '../query/library/define.js';
import { isCatchable } from '../query/plans/variables.js';
import type { RunContext } from '../query/runtime/run-context.js';
import { descriptionOf, quote, XPathError } from '../src/errors.js';
import { xmlTree } from '../src/input/xml/parse.js';
import { describeItem } from '../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	isAtomic,
	isStringLike,
	MapItem,
	memberAt,
	membersOf,
	stringValue,
	TypedAtomic,
	type Value,
} from '../src/model/items.js';
import { lookUp } from '../src/model/lookup.js';
import {
	FN_NAMESPACE,
	isNCName,
	type Name,
	parseEQName,
	uriQualifiedName,
	XML_NAMESPACE,
	XMLNS_NAMESPACE,
	XSI_NAMESPACE,
} from '../src/model/names.js';
import { sendAttribute, sendText, type TreeHandler } from '../src/model/tree-events.js';
import { DRAFT_RULES } from '../src/settings.js';

type Options = OptionValues<typeof CONVERSION_OPTIONS>;

/** What is yet to be sent: text, a node, or the end of an element. */
type Work = () => readonly Work[] | undefined;

const invalid = (problem: string): XPathError =>
	new XPathError('FOJS0009', `The map cannot become an element: ${problem}.`);

function isNull(value: Value): boolean {
	return (
		value instanceof TypedAtomic &&
		value.name?.namespaceURI === FN_NAMESPACE &&
		value.name.localName === 'null'
	);
}

function textOf(value: Value, what: string): string {
	if (value === null) return '';
	if (!isAtomic(value) || isNull(value)) throw invalid(`${what} is not one atomic item`);
	return castToString(value);
}

function keyText(key: Atomic): string {
	if (typeof key === 'object' && key.name) return uriQualifiedName(key.name);
	if (!isStringLike(key)) throw invalid(`${describeItem(key)} is no name`);
	return stringValue(key);
}

class ElementWriter {
	private readonly marker: string;
	private readonly contentKey: string;

	constructor(
		private readonly handler: TreeHandler,
		private readonly options: Options,
		private readonly context: RunContext,
	) {
		this.marker = options['attribute-marker'] ?? '@';
		this.contentKey = options['content-key'] ?? '#content';
	}

	/** `outer` is the namespace of its parent. */
	element(key: string, value: Value, outer: string): Work[] {
		const { handler } = this;
		const name = this.nameOf(
			key,
			(this.options['name-format'] ?? 'default') === 'default' ? outer : '',
		);
		const { plan } = this.options;
		const rule =
			plan?.get(name.namespaceURI ? uriQualifiedName(name) : name.localName) ?? plan?.get('*');
		if (rule?.layout === 'xml') return this.parsed(textOf(value, 'its XML'));
		handler.startElement(handler.pool.add(name.localName, name.namespaceURI, name.prefix));
		const attributes = new Attributes(handler, name);
		const child = rule?.layout?.startsWith('list') ? rule.child : undefined;
		const content = this.contentOf(value, child, name.namespaceURI, attributes);
		return [...content, () => void handler.endElement()];
	}

	private isList(key: string, outer: string): boolean {
		const name = this.nameOf(key, outer);
		const { plan } = this.options;
		return /^(?:list|sequence|mixed)$/.test(
			(plan?.get(name.namespaceURI ? uriQualifiedName(name) : name.localName) ?? plan?.get('*'))
				?.layout ?? '',
		);
	}

	private nameOf(text: string, defaultNamespace: string): Name {
		const { run, statics } = this.context;
		const name = parseEQName(text, (prefix) =>
			prefix === '' ? defaultNamespace : run.prefixesOf(statics)(prefix),
		);
		if (name === undefined || name.namespaceURI === XMLNS_NAMESPACE)
			throw invalid(`${quote(text)} is no name, or its prefix is not declared`);
		return name.namespaceURI === XML_NAMESPACE ? { ...name, prefix: 'xml' } : name;
	}

	private parsed(text: string): Work[] {
		try {
			xmlTree(text, xmlOptions('Its XML', undefined, this.context.environment), 'document').send(
				this.handler,
			);
			return [];
		} catch (error) {
			throw isCatchable(error) ? invalid(descriptionOf(error).replace(/\.$/, '')) : error;
		}
	}

	private text(value: Value, attributes: Attributes): Work[] {
		if (!isNull(value)) return [() => void sendText(this.handler, textOf(value, 'its content'))];
		attributes.add({ prefix: 'xsi', localName: 'nil', namespaceURI: XSI_NAMESPACE }, 'true');
		return [];
	}

	/** Sends the attributes at once. */
	private contentOf(
		value: Value,
		child: string | undefined,
		namespace: string,
		attributes: Attributes,
	): Work[] {
		if (value instanceof MapItem) {
			const others = entriesOf(value).filter(
				([key, own]) => !this.addAttribute(keyText(key), own, attributes),
			);
			if (others.length > 1 && others.some(([key]) => key === this.contentKey))
				throw invalid(`${this.contentKey} cannot stand beside children`);
			return others.flatMap(([key, own]) =>
				key === this.contentKey
					? this.text(own, attributes)
					: this.children(keyText(key), own, namespace),
			);
		}
		if (!(value instanceof ArrayItem)) return this.text(value, attributes);
		const members = membersOf(value);
		if (child !== undefined)
			return members.map((member) => () => this.element(child, member, namespace));
		return members.flatMap((member, index): Work[] => {
			if (!(member instanceof MapItem)) {
				if (index > 0 && !(members[index - 1] instanceof MapItem))
					throw invalid(
						'an array has two values side by side, and the plan names no child for them',
					);
				return this.text(member, attributes);
			}
			const others = entriesOf(member).filter(
				([key, own]) => !this.addAttribute(keyText(key), own, attributes),
			);
			if (member.size === 0 || (others.length > 0 && member.size > 1))
				throw invalid(
					'a map in an array must have one entry, unless the plan names a child for it',
				);
			return others.flatMap(([key, own]) =>
				key === this.contentKey
					? this.text(own, attributes)
					: () => this.node(keyText(key), own, namespace),
			);
		});
	}

	private addAttribute(key: string, value: Value, attributes: Attributes): boolean {
		const { marker } = this;
		const isMarked =
			marker === ''
				? value !== null && isAtomic(value) && !key.startsWith('#')
				: key.startsWith(marker);
		if (!isMarked || key === this.contentKey) return false;
		attributes.add(
			this.nameOf(key.slice(marker.length), ''),
			textOf(value, `the attribute ${key}`),
		);
		return true;
	}

	/** An array stands for several elements of one name, unless the plan says that it is the content of one. */
	private children(key: string, value: Value, namespace: string): Work[] {
		const values =
			value instanceof ArrayItem && !this.isList(key, namespace) ? membersOf(value) : [value];
		return values.map((one) => () => this.element(key, one, namespace));
	}

	private node(key: string, value: Value, namespace: string): Work[] {
		if (key === '#comment') {
			const text = textOf(value, 'a comment');
			if (/--|-$/.test(text)) throw invalid('a comment has "--", or ends in "-"');
			this.handler.comment(text);
		} else if (key === '#processing-instruction') {
			const [target, data] = ['#target', '#data'].map((part) =>
				textOf(value instanceof MapItem ? (lookUp(value, part) ?? null) : null, part),
			);
			if (!isNCName(target) || /^xml$/i.test(target) || data.includes('?>'))
				throw invalid('a processing instruction has a wrong target, or "?>"');
			this.handler.processingInstruction(target, data);
		} else return this.element(key, value, namespace);
		return [];
	}
}

/** Those of one element. One in a namespace needs a prefix. */
class Attributes {
	private readonly names = new Set<string>();
	private readonly prefixes: Map<string, string>;

	constructor(
		private readonly handler: TreeHandler,
		element: Name,
	) {
		this.prefixes = new Map([[element.prefix, element.namespaceURI]]);
	}

	add({ prefix: given, localName, namespaceURI }: Name, value: string): void {
		const { handler, names, prefixes } = this;
		if (
			names.size === names.add(`${namespaceURI} ${localName}`).size ||
			(localName === 'xmlns' && !namespaceURI)
		)
			throw invalid(`the attribute ${localName} is there twice, or is reserved`);
		const isFree = given !== '' && (prefixes.get(given) ?? namespaceURI) === namespaceURI;
		const prefix = namespaceURI && (isFree ? given : `ns${names.size}`);
		if (prefix) prefixes.set(prefix, namespaceURI);
		sendAttribute(handler, handler.pool.add(localName, namespaceURI, prefix), value);
	}
}

export const fnMapToElement = define(
	'map-to-element($map as map(*)?, $options as map(*)? := ()) as element()?',
	{
		run(map, given, context) {
			const options = readOptions(given, CONVERSION_OPTIONS, DRAFT_RULES);
			const wrong = [...(options.plan?.values() ?? [])].find(
				({ child }) => child !== undefined && !parseEQName(child, () => 'urn:any'),
			);
			if (wrong)
				throw new XPathError(
					'XPTY0004',
					`The child ${quote(wrong.child as string)} of the plan is no name.`,
				);
			if (map === undefined) return null;
			if (map.size !== 1) throw invalid(`it has ${map.size} entries, and must have one`);
			function send(handler: TreeHandler): void {
				const pending: Work[] = [
					() =>
						new ElementWriter(handler, options, context).element(
							keyText((map as MapItem).keys[0]),
							memberAt(map as MapItem, 0),
							'',
						),
				];
				for (let work = pending.pop(); work !== undefined; work = pending.pop()) {
					context.run.spend(1);
					for (const next of work()?.toReversed() ?? []) pending.push(next);
				}
			}
			return context.build({ root: 'element', send });
		},
	},
);
