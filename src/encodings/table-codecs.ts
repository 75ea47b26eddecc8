import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteDecoder, createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { type Codec, MULTI_BYTE } from './charset.js';

export function createTableCodec(name: string): Codec {
	return MULTI_BYTE.includes(name) ? multiByteCodec(name) : singleByteCodec(name);
}

function singleByteCodec(name: string): Codec {
	return {
		encode: createSinglebyteEncoder(name),
		decode: createSinglebyteDecoder(name),
		decodeLoosely: createSinglebyteDecoder(name, true),
	};
}

function multiByteCodec(name: string): Codec {
	return {
		encode: createMultibyteEncoder(name),
		// A decoder keeps state after an error, so none is used twice.
		decode: (bytes) => createMultibyteDecoder(name)(bytes),
		decodeLoosely: (bytes) => createMultibyteDecoder(name, true)(bytes),
	};
}
