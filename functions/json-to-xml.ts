import { XPathError } from '../src/errors.js';
import { parseJson } from '../src/json/parser.js';
import { XmlBuilder } from '../src/json/xml-builder.js';
import { asBoolean } from '../src/model/conversion.js';
import type { TreeHandler } from '../src/model/tree-events.js';
import { oneOf, readOptions } from './context/options.js';
import { define } from './declarations/define.js';
import { SYNTAX_OPTIONS, syntaxOptions } from './json-syntax.js';

const OPTIONS = {
	...SYNTAX_OPTIONS,
	duplicates: oneOf(['reject', 'use-first', 'retain']),
	validate: asBoolean,
};

export const fnJsonToXml = define(
	'json-to-xml($value as xs:string?, $options as map(*) := map {}) as document-node()?',
	{
		overridesHost: true,
		callsOptions: true,
		run(text, optionsMap, context) {
			const { environment } = context;
			const options = readOptions(optionsMap, OPTIONS, environment.rules);
			if (options.validate && options.duplicates === 'retain') {
				throw new XPathError(
					'FOJS0005',
					"'duplicates': 'retain' cannot go with 'validate': true().",
				);
			}
			if (options.validate) {
				throw new XPathError(
					'FOJS0004',
					'fontoxpath has no schema support, so it cannot validate.',
				);
			}
			if (text === undefined) return null;

			const cureForMore =
				"json-to-xml reads one text, and parse-json several with 'multiple': true()";
			const syntax = syntaxOptions(options, environment, 'the JSON text', cureForMore);
			const send = (handler: TreeHandler): void =>
				parseJson(text, syntax, new XmlBuilder(handler, options.duplicates === 'use-first'));
			return context.build({ root: 'document', send }, { baseUri: environment.baseUri });
		},
	},
);
