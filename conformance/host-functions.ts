// Lets fixtures in the QT3 format reach the interfaces that only JavaScript has. An event is an
// array of a method's name and its arguments, such as ['text', 'a'].

import fontoxpath from 'fontoxpath';
import {
	createSaxBridge,
	createSerializer,
	type Receiver,
	type ReceiverFilter,
	type SaxContentHandler,
	type SerializationParameters,
	type SerializerSettings,
} from '../entries/core.js';

const NAMESPACE = 'urn:fontoxpath-serialize:conformance';

type PushedEvent = [method: keyof Receiver, ...args: unknown[]];

function push(receiver: Receiver, events: readonly PushedEvent[]): void {
	for (const [method, ...args] of events) Reflect.apply(receiver[method], receiver, args);
}

const upperCaseFilter: ReceiverFilter = (next) => ({
	text: (text) => next.text(text.toUpperCase()),
});

/** `settings?upper-case` adds a host's filter. */
function serializeEvents(
	_context: unknown,
	events: PushedEvent[],
	parameters: SerializationParameters,
	{ 'upper-case': upperCase, ...settings }: SerializerSettings & { 'upper-case'?: boolean } = {},
): string {
	const parts: string[] = [];
	const sink = { writeText: (text: string): number => parts.push(text) };
	push(
		createSerializer(parameters, sink, {
			...settings,
			filters: upperCase ? [upperCaseFilter] : [],
		}),
		events,
	);
	return parts.join('');
}

/** Gives the SAX calls, such as `characters(a)`, separated by spaces. */
function logSaxCalls(
	_context: unknown,
	events: PushedEvent[],
	parameters: SerializationParameters,
): string {
	const calls: string[] = [];
	const show = (argument: unknown): string =>
		Array.isArray(argument)
			? argument.map(({ qName, value }) => `@${qName}=${value}`).join('')
			: String(argument);
	const logger = new Proxy<SaxContentHandler>(
		{},
		{
			get:
				(_target, name: string) =>
				(...args: unknown[]) =>
					calls.push(`${name}(${args.map(show)})`),
		},
	);
	push(createSaxBridge(logger, { lexicalHandler: logger as object, parameters }), events);
	return calls.join(' ');
}

export function registerHostFunctions(): void {
	const define = (
		localName: string,
		signature: string[],
		callback: (...args: never[]) => string,
	): void =>
		fontoxpath.registerCustomXPathFunction(
			{ namespaceURI: NAMESPACE, localName },
			signature,
			'xs:string',
			callback as never,
		);
	define('push', ['array(*)*', 'map(*)'], serializeEvents);
	define('push', ['array(*)*', 'map(*)', 'map(*)'], serializeEvents);
	define('sax', ['array(*)*', 'map(*)'], logSaxCalls);
}
