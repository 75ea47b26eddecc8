// Importing this module enables Shift_JIS, EUC-JP, ISO-2022-JP, EUC-KR, GBK, GB18030 and Big5.

import { enableMultiByteEncodings } from './find-charset.js';
import { createMultiByteCodec } from './multi-byte-codecs.js';

enableMultiByteEncodings(createMultiByteCodec);
