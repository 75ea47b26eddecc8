import '../src/encodings/multi-byte.js';
import '../src/input/xml/entity-table.js';

export * from './index.js';
