export { XPathError } from './errors.js';
export type { Limits } from './limits.js';
export type { SerializationParameters } from './parameters/table.js';
export type {
	Attribute,
	NamespaceDeclaration,
	NodeName,
	Receiver,
	ReceiverFilter,
} from './push/receiver.js';
export {
	createSaxBridge,
	type SaxAttribute,
	type SaxBridgeOptions,
	type SaxContentHandler,
	type SaxLexicalHandler,
} from './push/sax-bridge.js';
export { createSerializer, type SerializerSettings, type Sink } from './push/serializer.js';
export {
	type SerializeSettings,
	serialize,
	serializeToBytes,
	serializeToChunks,
} from './serialize.js';
