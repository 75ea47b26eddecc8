import '../src/input/html/parse5.js';
import './tables.js';

export * from './standard.js';
