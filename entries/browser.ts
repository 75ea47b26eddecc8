// All layers and tables with the engine, for a page that has no bundler.

import '../src/input/html/parse5.js';
import './draft.js';
import './tables.js';

export { default as fontoxpath } from 'fontoxpath';
export * from './documents.js';
export * from './evaluate.js';
export { default } from './evaluate.js';
export * from './index.js';
export * from './standard.js';
