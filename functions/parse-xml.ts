import { parseDocument, parseFragment } from '../src/input/xml/parse.js';
import { asOptionalString } from '../src/model/conversion.js';
import { keepLocation } from '../src/model/source-form.js';
import { domTree } from '../src/model/tree.js';
import type { XPathFunction } from './context/definition.js';

function xmlParser(localName: string, parse: typeof parseFragment): XPathFunction {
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
			const document = parse(text, what, environment.limits);
			keepLocation(document, { baseUri: environment.baseUri });
			return [context.nodeAt([document], domTree)];
		},
	};
}

export const fnParseXml = xmlParser('parse-xml', parseDocument);
export const fnParseXmlFragment = xmlParser('parse-xml-fragment', parseFragment);
