import fontoxpath from 'fontoxpath';
import { fnCollationKey } from '../functions/collation-key.js';
import { Environment, type FunctionSettings } from '../functions/context/environment.js';
import { fnFormatNumber } from '../functions/format-number/index.js';
import { fnJsonDoc } from '../functions/json-doc.js';
import { fnJsonToXml } from '../functions/json-to-xml.js';
import { fnParseJson } from '../functions/parse-json.js';
import { fnParseXml, fnParseXmlFragment } from '../functions/parse-xml.js';
import { fnSerialize } from '../functions/serialize.js';
import {
	fnUnparsedText,
	fnUnparsedTextAvailable,
	fnUnparsedTextLines,
} from '../functions/unparsed-text.js';
import { fnXmlToJson } from '../functions/xml-to-json.js';
import { XPathError } from '../src/errors.js';
import { Binding } from './binding.js';
import type { Fontoxpath } from './types.js';

export interface Settings extends FunctionSettings {
	/** The copy of fontoxpath to use, if it is not the one that this package imports. */
	engine?: Fontoxpath;
}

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
