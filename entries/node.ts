export { diffFile } from '../files/diff.js';
export { fileResolver } from '../files/file-resolver.js';
export { localFiles } from '../files/local-files.js';
export { openFile, readQueryText } from '../files/open-file.js';
export { writeFile } from '../files/write-file.js';
