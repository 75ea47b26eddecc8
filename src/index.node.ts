// Under Node, size does not matter as it does in a bundle, so every encoding is there.
import './encodings/multi-byte.js';
import './input/xml/entity-table.js';

export * from './index.js';
