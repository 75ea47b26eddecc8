import { isGzip, requireRoomForText } from '../documents/platform.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { resolveLimits } from '../src/limits.js';
import { GZIP } from './gzip.js';
import { listFolder } from './list-folder.js';
import { pathOf, readFileWithin } from './read-file.js';

/** A `resolveResource` for every local file, be it gzipped or a pipe. It is for queries that you trust. */
export function localFiles(): ResourceResolver {
	const read: ResourceResolver = (uri, limits) => {
		const { resourceBytes } = resolveLimits(limits);
		const stored = readFileWithin(pathOf(uri), uri, resourceBytes);
		const content = isGzip(stored) ? GZIP.unpackWhole(stored, uri, resourceBytes) : stored;
		requireRoomForText(content);
		return { content };
	};
	return Object.assign(read, { list: (uri: string) => listFolder(uri, () => true) });
}
