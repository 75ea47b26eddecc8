import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import type { Codec } from './charset.js';

export function createMultiByteCodec(name: string): Codec {
	return {
		encode: createMultibyteEncoder(name),
		// A decoder keeps state after an error, so none is used twice.
		decode: (bytes) => createMultibyteDecoder(name)(bytes),
	};
}
