export { XPathError } from '../src/errors.js';
export type { Limits } from '../src/limits.js';
export type { SerializeSettings } from '../src/parameters/from-host.js';
export type { SerializationParameters } from '../src/parameters/table.js';
export type {
	Attribute,
	NamespaceDeclaration,
	NodeName,
	Receiver,
	ReceiverFilter,
} from '../src/push/receiver.js';
export {
	createSaxBridge,
	type SaxAttribute,
	type SaxBridgeOptions,
	type SaxContentHandler,
	type SaxLexicalHandler,
} from '../src/push/sax-bridge.js';
export {
	createSerializer,
	type Serializer,
	type SerializerSettings,
	type Sink,
} from '../src/push/serializer.js';
export {
	serialize,
	serializeToBytes,
	serializeToChunks,
} from '../src/serialize.js';
