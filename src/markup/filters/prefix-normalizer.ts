import { XHTML_NAMESPACE } from '../../model/names.js';
import type { StartTag } from '../events.js';
import { Filter } from './filter.js';

const UNPREFIXED_NAMESPACES = new Set([
	XHTML_NAMESPACE,
	'http://www.w3.org/2000/svg',
	'http://www.w3.org/1998/Math/MathML',
]);

/**
 * An HTML5 parser knows XHTML, SVG and MathML elements only without a prefix (Serialization, 6).
 * Namespace fixup then restores the declarations that names still need.
 */
export class PrefixNormalizer extends Filter {
	override startElement(tag: StartTag): void {
		if (tag.prefix !== '' && UNPREFIXED_NAMESPACES.has(tag.namespaceURI)) tag.prefix = '';
		if (tag.namespaces.length > 0 && !tag.isFromHtml) {
			tag.namespaces = tag.namespaces.filter(
				({ namespaceURI }) => !UNPREFIXED_NAMESPACES.has(namespaceURI),
			);
		}
		this.next.startElement(tag);
	}
}
