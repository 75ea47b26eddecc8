export * from '../src/index.js';
export type { Resource } from '../src/input/decode.js';
export type { ResourceResolver, Settings } from './environment.js';
export { type QueryOptions, serializeQuery } from './query/serialize-query.js';
export { registerFunctions } from './register.js';
