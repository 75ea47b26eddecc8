import { XPathError } from '../src/errors.js';
import { parseJson } from '../src/json/parser.js';
import { XmlBuilder } from '../src/json/xml-builder.js';
import { asBoolean, asOptionalString } from '../src/model/conversion.js';
import type { TreeHandler } from '../src/model/tree-events.js';
import type { XPathFunction } from './context/call-context.js';
import { oneOf, readOptions } from './context/options.js';
import { SYNTAX_OPTIONS, syntaxOptions } from './json-syntax.js';

const OPTIONS = {
	...SYNTAX_OPTIONS,
	duplicates: oneOf(['reject', 'use-first', 'retain']),
	validate: asBoolean,
};

export const fnJsonToXml: XPathFunction = {
	localName: 'json-to-xml',
	parameters: ['value', 'options'],
	arities: [1, 2],
	returns: 'document-node()?',
	isCompanion: false,
	call([json, optionsMap], context) {
		const { environment } = context;
		const text = asOptionalString(json, 'The JSON text');
		const options = readOptions(optionsMap, OPTIONS, environment.rules);
		if (options.validate && options.duplicates === 'retain') {
			throw new XPathError('FOJS0005', "'duplicates': 'retain' cannot go with 'validate': true().");
		}
		if (options.validate) {
			throw new XPathError('FOJS0004', 'fontoxpath has no schema support, so it cannot validate.');
		}
		if (text === undefined) return [];

		const cureForMore =
			"json-to-xml reads one text, and parse-json several with 'multiple': true()";
		const syntax = syntaxOptions(options, environment, 'the JSON text', cureForMore);
		const send = (handler: TreeHandler): void =>
			parseJson(text, syntax, new XmlBuilder(handler, options.duplicates === 'use-first'));
		return [context.build({ root: 'document', send }, { baseUri: environment.baseUri })];
	},
};
