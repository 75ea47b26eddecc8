import './tables.js';

export * from './index.js';
