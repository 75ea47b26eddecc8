// Importing this module enables parse-html and html-doc.

import * as parse5 from 'parse5';
import { enableHtml } from './parse.js';

enableHtml(() => parse5);
