import fontoxpath from 'fontoxpath';
import { XPathError } from '../src/errors.js';
import { fnCollationKey } from './collation-key.js';
import { Binding } from './engine/binding.js';
import type { Fontoxpath } from './engine/types.js';
import { Environment, type Settings } from './environment.js';
import { fnFormatNumber } from './format-number/index.js';
import { fnJsonDoc } from './json-doc.js';
import { fnJsonToXml } from './json-to-xml.js';
import { fnParseJson } from './parse-json.js';
import { fnParseXml, fnParseXmlFragment } from './parse-xml.js';
import { fnSerialize } from './serialize.js';
import { fnUnparsedText, fnUnparsedTextAvailable, fnUnparsedTextLines } from './unparsed-text.js';
import { fnXmlToJson } from './xml-to-json.js';

const FUNCTIONS = [
	fnSerialize,
	fnParseJson,
	fnJsonDoc,
	fnJsonToXml,
	fnXmlToJson,
	fnUnparsedText,
	fnUnparsedTextLines,
	fnUnparsedTextAvailable,
	fnParseXml,
	fnParseXmlFragment,
	fnFormatNumber,
	fnCollationKey,
];

/** By one of the engine's functions, which its default export and its namespace object share. */
const bindings = new WeakMap<object, Binding>();

/** Puts the functions into an engine, the first time that it is seen. */
export function bindingFor(engine: Fontoxpath = fontoxpath): Binding {
	const identity = engine?.registerCustomXPathFunction;
	if (typeof identity !== 'function') {
		throw new XPathError('XPTY0004', "The setting engine must be fontoxpath's default export.");
	}
	const binding = bindings.get(identity) ?? new Binding(engine, FUNCTIONS);
	bindings.set(identity, binding);
	return binding;
}

/**
 * Puts the functions in fontoxpath's `fn` namespace. Call it before the first query, since the
 * engine caches compiled ones. A later call only replaces the settings.
 */
export function registerFunctions(settings: Settings = {}): void {
	const environment = new Environment(settings);
	bindingFor(settings.engine).environment = environment;
}
