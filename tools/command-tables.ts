// The large tables, the HTML parser and the functions of 4.0, which the command loads only if a job turns out to need them.
// Its bundle has this in place of the modules that load them at once.

import { createRequire } from 'node:module';
import { enableDraft } from '../query/library/draft-entry.js';
import { enableEncodingTables } from '../src/encodings/find-charset.js';
import { pageParser } from '../src/input/html/page-parser.js';
import { enableHtml } from '../src/input/html/parse.js';
import { enableStandardEntities } from '../src/input/xml/standard-entities.js';

const load = createRequire(import.meta.url);

enableEncodingTables((name) => load('../src/encodings/table-codecs.js').createTableCodec(name));

enableHtml(() => pageParser(load('parse5')));

enableStandardEntities((name) => load('../src/input/xml/entity-names.js').findEntity(name));

enableDraft(() => require('../draft/index.js').createDraftLibrary());
