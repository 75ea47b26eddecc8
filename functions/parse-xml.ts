import { xmlTree } from '../src/input/xml/parse.js';
import { asOptionalString } from '../src/model/conversion.js';
import type { XPathFunction } from './context/call-context.js';
import { xmlOptions } from './context/resources.js';

function xmlParser(localName: string, root: 'document' | 'fragment'): XPathFunction {
	const what = `The argument of ${localName}`;
	return {
		localName,
		parameters: ['value'],
		arities: [1],
		returns: 'document-node()?',
		isCompanion: true,
		call([xml], context) {
			const { environment } = context;
			const text = asOptionalString(xml, what);
			if (text === undefined) return [];
			const { baseUri } = environment;
			return [
				context.build(xmlTree(text, xmlOptions(what, baseUri, environment), root), { baseUri }),
			];
		},
	};
}

export const fnParseXml = xmlParser('parse-xml', 'document');
export const fnParseXmlFragment = xmlParser('parse-xml-fragment', 'fragment');
