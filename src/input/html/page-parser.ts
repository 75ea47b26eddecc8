import type * as Parse5 from 'parse5';
import { LimitError, XPathError } from '../../errors.js';
import { describeLimit } from '../../limits.js';
import { pageAdapter } from './page-adapter.js';
import { PageColumns } from './page-columns.js';
import { sendPage } from './page-events.js';
import type { PageParser } from './parse.js';
import { parseStrictly } from './strict-parser.js';

const BLOCK_LENGTH = 1 << 16;

export function pageParser(parse5: typeof Parse5): PageParser {
	return (text, { name, limits, failsOnError, keepsOffsets, requireRoom }, noteMeta) => {
		const page = new PageColumns();
		const plain = pageAdapter(page);
		let depth = 0;
		const treeAdapter: typeof plain = {
			...plain,
			createElement(tagName, namespaceURI, attributes) {
				if (tagName === 'meta') noteMeta?.(attributes);
				return plain.createElement(tagName, namespaceURI, attributes);
			},
			// Checked while parsing, which takes time by the square of the depth.
			onItemPush() {
				if (++depth <= limits.depth) return;
				throw new LimitError(
					'FODC0011',
					`${name} is nested deeper than ${describeLimit('depth', limits.depth)}.`,
				);
			},
			onItemPop: () => void depth--,
		};
		// No script is run, so what is in noscript is markup.
		const options = { treeAdapter, scriptingEnabled: false, sourceCodeLocationInfo: keepsOffsets };
		if (failsOnError) {
			parseStrictly(parse5, text, options, (error, line, column) => {
				throw new XPathError('FODC0011', `${name} has ${error} at line ${line}, column ${column}.`);
			});
		} else {
			const { tokenizer } = new parse5.Parser(options);
			for (let start = 0; start <= text.length; start += BLOCK_LENGTH) {
				if (start > 0) requireRoom?.(0);
				tokenizer.write(
					text.slice(start, start + BLOCK_LENGTH),
					start + BLOCK_LENGTH > text.length,
				);
			}
		}
		return {
			treeAs: (mapping) => ({
				root: 'document',
				send: (handler) => sendPage(page, handler, mapping),
			}),
		};
	};
}
