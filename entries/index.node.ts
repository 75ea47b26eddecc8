import '../src/input/html/parse5.js';
import './draft.js';
import './tables.js';

export * from './index.js';
