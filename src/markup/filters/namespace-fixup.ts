import { quote, XPathError } from '../../errors.js';
import { isReserved, lexicalName, type Name, XML_NAMESPACE } from '../../model/names.js';
import { type MarkupHandler, type NamespaceBinding, NONE, type StartTag } from '../events.js';
import { Filter } from './filter.js';

/** A binding that an open element has replaced. */
interface Shadowed extends NamespaceBinding {
	readonly depth: number;
}

/**
 * Makes each tag declare just the namespaces that differ from its parent's: adds those that its
 * names need, finds prefixes for attributes, and drops what is redundant.
 */
export class NamespaceFixup extends Filter {
	private readonly inScope = new Map([['xml', XML_NAMESPACE]]);
	private defaultNamespace = '';
	private readonly lastPrefixOf = new Map([[XML_NAMESPACE, 'xml']]);
	private readonly shadowed: Shadowed[] = [];
	private depth = 0;
	private inventedPrefixes = 0;

	constructor(
		next: MarkupHandler,
		private readonly undeclaresPrefixes: boolean,
	) {
		super(next);
	}

	override startElement(tag: StartTag): void {
		this.depth++;
		if (!tag.isFromHtml && !this.isSettled(tag))
			tag.namespaces = this.declare(this.requiredBindings(tag));
		this.next.startElement(tag);
	}

	override endElement(): void {
		const { shadowed } = this;
		while (shadowed.length > 0 && shadowed[shadowed.length - 1].depth === this.depth) {
			this.bind(shadowed.pop() as Shadowed);
		}
		this.depth--;
		this.next.endElement();
	}

	private isSettled(tag: StartTag): boolean {
		if (tag.namespaces.length > 0 || !this.isBound(tag, this.defaultNamespace)) return false;
		const { attributes } = tag;
		for (let index = 0; index < attributes.length; index++) {
			if (!this.isBound(attributes[index], '')) return false;
		}
		return true;
	}

	private isBound({ prefix, namespaceURI }: Name, unprefixedNamespace: string): boolean {
		if (prefix === '') return namespaceURI === unprefixedNamespace;
		return namespaceURI !== '' && this.inScope.get(prefix) === namespaceURI;
	}

	private requiredBindings(tag: StartTag): Map<string, string> {
		const bindings = new Map<string, string>();
		for (const { prefix, namespaceURI } of tag.namespaces) bindings.set(prefix, namespaceURI);

		// On a DOM built by hand a name may contradict a declaration; the name wins.
		if (tag.namespaceURI === '') tag.prefix = '';
		else if (tag.namespaceURI === XML_NAMESPACE) tag.prefix = 'xml';
		bindings.set(tag.prefix, tag.namespaceURI);
		for (const [prefix, namespaceURI] of bindings) {
			if (prefix !== '') this.lastPrefixOf.set(namespaceURI, prefix);
		}

		for (const attribute of tag.attributes) {
			attribute.prefix = attribute.namespaceURI === '' ? '' : this.prefixFor(attribute, bindings);
			if (attribute.prefix === '') continue;
			bindings.set(attribute.prefix, attribute.namespaceURI);
			this.lastPrefixOf.set(attribute.namespaceURI, attribute.prefix);
		}

		for (const [prefix, namespaceURI] of bindings) {
			if (!isReserved(prefix, namespaceURI)) continue;
			throw new XPathError(
				'SERE0003',
				`The element ${lexicalName(tag)} binds the prefix ${quote(prefix)} to ` +
					`${quote(namespaceURI)}, which XML reserves.`,
			);
		}
		return bindings;
	}

	private prefixFor({ prefix, namespaceURI }: Name, bindings: Map<string, string>): string {
		const isUsable = (candidate: string): boolean =>
			candidate !== '' &&
			!isReserved(candidate, namespaceURI) &&
			(bindings.get(candidate) ?? namespaceURI) === namespaceURI;
		if (isUsable(prefix)) return prefix;

		const earlier = this.lastPrefixOf.get(namespaceURI) ?? '';
		const isTaken =
			!bindings.has(earlier) && (this.inScope.get(earlier) || namespaceURI) !== namespaceURI;
		if (isUsable(earlier) && !isTaken) return earlier;
		for (;;) {
			const invented = `ns${++this.inventedPrefixes}`;
			if (!bindings.has(invented) && !this.inScope.get(invented)) return invented;
		}
	}

	private declare(bindings: Map<string, string>): readonly NamespaceBinding[] {
		const declared: NamespaceBinding[] = [];
		for (const [prefix, namespaceURI] of bindings) {
			const inherited = this.inScope.get(prefix) ?? '';
			if (inherited === namespaceURI) continue;
			if (namespaceURI === '' && prefix !== '' && !this.undeclaresPrefixes) continue;
			const binding = { prefix, namespaceURI };
			this.shadowed.push({ prefix, namespaceURI: inherited, depth: this.depth });
			this.bind(binding);
			declared.push(binding);
		}
		return declared.length === 0 ? NONE : declared;
	}

	private bind({ prefix, namespaceURI }: NamespaceBinding): void {
		this.inScope.set(prefix, namespaceURI);
		if (prefix === '') this.defaultNamespace = namespaceURI;
		else if (namespaceURI !== '') this.lastPrefixOf.set(namespaceURI, prefix);
	}
}
