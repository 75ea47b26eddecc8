import { decodeResource } from '../src/input/decode.js';
import { escapeSequence } from '../src/json/escapes.js';
import { readOptions } from './context/options.js';
import { fetchStable } from './context/resources.js';
import { define } from './declarations/define.js';
import { jsonToItems, PARSE_JSON_OPTIONS } from './parse-json.js';

/** A character that XML lacks is read as its escape (Functions and Operators, 17.5.2). */
function escapeControlCharacters(text: string): string {
	return text.replace(/\\[\s\S]|[\0-\x08\x0B\f\x0E-\x1F]/g, (match) =>
		match.length === 1 ? escapeSequence(match.charCodeAt(0)) : match,
	);
}

export const fnJsonDoc = define(
	'json-doc($source as xs:string?, $options as map(*) := map {}) as item()?',
	{
		overridesHost: true,
		readsResources: true,
		callsOptions: true,
		run(href, optionsMap, context) {
			const options = readOptions(optionsMap, PARSE_JSON_OPTIONS, context.environment.rules);
			if (href === undefined) return null;
			const resource = fetchStable(href, context);
			const decoded = decodeResource(resource, 'json', resource.uri);
			// Without one of these options such characters would become U+FFFD unseen, so they stay errors.
			const isSeen = options.escape || options.fallback || options['any-character'];
			const text = isSeen ? escapeControlCharacters(decoded) : decoded;
			return jsonToItems(text, options, context.environment, resource.uri);
		},
	},
);
