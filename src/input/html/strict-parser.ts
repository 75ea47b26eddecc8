// parse5 reports few errors of nesting, so for fail-on-error those are found here (HTML, 13.2.6.4.7).

import type * as Parse5 from 'parse5';
import type { Rows } from './page-adapter.js';

/** HTML, 13.1.2.4. */
const MAY_STAY_OPEN =
	/^(?:html|head|body|p|li|d[dt]|r[bpt]|rtc|optgroup|option|colgroup|caption|t(?:head|body|foot|[rdh]))$/;

export function parseStrictly(
	{ Parser }: typeof Parse5,
	text: string,
	options: Parse5.ParserOptions<Rows>,
	fail: (error: string, line: number, column: number) => never,
): number {
	class StrictParser extends Parser<Rows> {
		override onEndTag(token: Parse5.Token.TagToken): void {
			const { tagName } = token;
			const found = this.innermost((name) => name === tagName || !MAY_STAY_OPEN.test(name));
			const mayBeImplied = found === undefined && /^(?:html|head|body)$/.test(tagName);
			if (found !== tagName && !mayBeImplied) this.refuse(`an unmatched </${tagName}>`, token);
			super.onEndTag(token);
		}

		override onEof(token: Parse5.Token.EOFToken): void {
			const found = this.innermost((name) => !MAY_STAY_OPEN.test(name));
			if (found !== undefined) this.refuse(`no </${found}>`, token);
			super.onEof(token);
		}

		private innermost(isSought: (name: string) => boolean): string | undefined {
			for (let index = this.openElements.stackTop; index >= 0; index--) {
				const name = this.treeAdapter.getTagName(this.openElements.items[index]).toLowerCase();
				if (isSought(name)) return name;
			}
			return undefined;
		}

		private refuse(error: string, { location }: Parse5.Token.Token): never {
			return fail(error, location?.startLine ?? 1, location?.startCol ?? 1);
		}
	}
	return StrictParser.parse(text, {
		...options,
		onParseError: ({ code, startLine, startCol }) => fail(`the error ${code}`, startLine, startCol),
	});
}
