import { withoutByteOrderMark } from '../../model/characters.js';
import type { TreeSource } from '../../model/tree-events.js';
import { XmlReader } from './reader.js';
import type { XmlOptions } from './scanner.js';

/** The tree of a text that is all there. */
export function xmlTree(
	text: string,
	options: XmlOptions,
	root: 'document' | 'fragment' = 'document',
): TreeSource {
	const source = withoutByteOrderMark(text);
	return {
		root,
		source,
		send: (handler) => new XmlReader(options, handler, root === 'fragment').end(source),
	};
}
