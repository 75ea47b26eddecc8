// Importing this module enables Shift_JIS, EUC-JP, ISO-2022-JP, EUC-KR, GBK, GB18030 and Big5.

import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { enableMultiByteEncodings } from './find-charset.js';

enableMultiByteEncodings((name) => ({
	encode: createMultibyteEncoder(name),
	// A decoder keeps state after an error, so none is used twice.
	decode: (bytes) => createMultibyteDecoder(name)(bytes),
}));
