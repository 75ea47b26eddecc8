export { registerFunctions, type Settings } from '../engine/register.js';
export type { ResourceResolver } from '../functions/context/environment.js';
export { type CompiledQuery, compileQuery, serializeQuery } from '../query/compile-query.js';
export type { QueryFileSystem } from '../query/deliveries.js';
export type { Message } from '../query/messages.js';
export type { AsyncQueryOptions, QueryOptions } from '../query/options.js';
export type { Resource } from '../src/input/decode.js';
export * from './core.js';
