/// <reference lib="es2018.asyncgenerator" preserve="true" />

import { FILE_FUNCTIONS } from '../files/module/index.js';
import { addFunctions } from '../query/library/index.js';

addFunctions(FILE_FUNCTIONS);

export { diffFile } from '../files/diff.js';
export { fileResolver } from '../files/file-resolver.js';
export { type FileSystemOptions, fileSystem } from '../files/file-system.js';
export { localFiles } from '../files/local-files.js';
export { openFile, readQueryText } from '../files/open-file.js';
export { writeFile } from '../files/write-file.js';
