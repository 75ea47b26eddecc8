import '../src/encodings/multi-byte.js';

export * from './index.js';
