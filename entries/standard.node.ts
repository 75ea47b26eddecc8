import './tables.js';

export * from './standard.js';
