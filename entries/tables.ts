// Under Node, size does not matter as it does in a bundle, so every table is there.
import '../src/encodings/multi-byte.js';
import '../src/input/xml/entity-table.js';
