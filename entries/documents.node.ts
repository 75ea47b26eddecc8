import '../src/input/html/parse5.js';
import './draft.js';
import './tables.js';
import { isAscii } from 'node:buffer';
import { platform } from '../documents/platform.js';
import { GZIP } from '../files/gzip.js';
import { Spool } from '../files/spool.js';

Object.assign(platform, { isAscii, gzip: GZIP, createSpool: () => new Spool() });

export * from './documents.js';
