import './tables.js';

export * from './core.js';
