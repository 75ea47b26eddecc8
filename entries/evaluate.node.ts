import '../src/input/html/parse5.js';
import './draft.js';
import './tables.js';

export * from './evaluate.js';
export { default } from './evaluate.js';
