import { parseDocument, parseFragment } from '../src/input/xml/parse.js';
import { asOptionalString } from '../src/model/conversion.js';
import { NodeItem } from '../src/model/items.js';
import { domTree } from '../src/model/tree.js';
import type { XPathFunction } from './context/definition.js';

function xmlParser(localName: string, parse: typeof parseFragment): XPathFunction {
	const what = `The argument of ${localName}`;
	return {
		localName,
		arities: [1],
		returns: 'document-node()?',
		isCompanion: true,
		call([xml], { environment }) {
			const text = asOptionalString(xml, what);
			return text === undefined
				? []
				: [new NodeItem(parse(text, what, environment.limits), domTree)];
		},
	};
}

export const fnParseXml = xmlParser('parse-xml', parseDocument);
export const fnParseXmlFragment = xmlParser('parse-xml-fragment', parseFragment);
