import { xmlTree } from '../src/input/xml/parse.js';
import { xmlOptions } from './context/resources.js';
import { type Declaration, define } from './declarations/define.js';

function xmlParser(name: string, root: 'document' | 'fragment', content: string): Declaration {
	const what = `The argument of ${name}`;
	return define(`${name}($value as xs:string?) as document-node(${content})?`, {
		readsResources: true,
		run(text, context) {
			if (text === undefined) return null;
			const { environment } = context;
			const { baseUri } = environment;
			return context.build(xmlTree(text, xmlOptions(what, baseUri, environment), root), {
				baseUri,
			});
		},
	});
}

export const fnParseXml = xmlParser('parse-xml', 'document', 'element(*)');
export const fnParseXmlFragment = xmlParser('parse-xml-fragment', 'fragment', '');
