// Under Node, size does not matter as it does in a bundle, so every encoding is there.
import './encodings/multi-byte.js';

export * from './index.js';
