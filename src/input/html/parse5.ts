// Importing this module enables parse-html and html-doc.

import * as parse5 from 'parse5';
import { pageParser } from './page-parser.js';
import { enableHtml } from './parse.js';

enableHtml(() => pageParser(parse5));
