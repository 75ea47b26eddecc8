export { registerFunctions, type Settings } from '../engine/register.js';
export type { ResourceResolver } from '../functions/context/environment.js';
export { type QueryOptions, serializeQuery } from '../query/serialize-query.js';
export type { Resource } from '../src/input/decode.js';
export * from './core.js';
