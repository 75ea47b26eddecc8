// Importing this module enables Shift_JIS, EUC-JP, ISO-2022-JP, EUC-KR, GBK, GB18030 and Big5,
// and the single-byte encodings where the runtime lacks them.

import { enableEncodingTables } from './find-charset.js';
import { createTableCodec } from './table-codecs.js';

enableEncodingTables(createTableCodec);
