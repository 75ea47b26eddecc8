import { compareCodePoints } from '../../model/characters.js';
import { type Name, uriQualifiedName } from '../../model/names.js';
import { createRanking } from '../../parameters/ordering.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { Filter } from './filter.js';

/** Orders attributes by a list, and otherwise by namespace and local name. */
export class AttributeSorter extends Filter {
	private readonly compare: (left: Name, right: Name) => number;

	constructor(next: MarkupHandler, order: readonly string[]) {
		super(next);
		const rank = createRanking(order);
		this.compare = (left, right) =>
			rank(uriQualifiedName(left)) - rank(uriQualifiedName(right)) ||
			compareCodePoints(left.namespaceURI, right.namespaceURI) ||
			compareCodePoints(left.localName, right.localName);
	}

	override startElement(tag: StartTag): void {
		if (tag.attributes.length > 1) tag.attributes = [...tag.attributes].sort(this.compare);
		this.next.startElement(tag);
	}
}
