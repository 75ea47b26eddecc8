import { decodeResource } from '../src/input/decode.js';
import { asOptionalString } from '../src/model/conversion.js';
import type { XPathFunction } from './definition.js';
import { readOptions } from './options.js';
import { jsonToItems, PARSE_JSON_OPTIONS } from './parse-json.js';
import { fetchStable } from './resources.js';

export const fnJsonDoc: XPathFunction = {
	localName: 'json-doc',
	arities: [1, 2],
	returns: 'item()?',
	isCompanion: false,
	call([uri, optionsMap], context) {
		const href = asOptionalString(uri, 'The URI');
		const options = readOptions(optionsMap, PARSE_JSON_OPTIONS, context.environment.rules);
		if (href === undefined) return [];
		const resource = fetchStable(href, context);
		const text = decodeResource(resource, 'json', resource.uri);
		return jsonToItems(text, options, context.environment, resource.uri);
	},
};
