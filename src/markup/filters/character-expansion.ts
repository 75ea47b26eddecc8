import type { Expander } from '../../output/character-expansion.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { Filter } from './filter.js';

/** Applies character maps and Unicode normalization to text and attribute values. */
export class CharacterExpansion extends Filter {
	constructor(
		next: MarkupHandler,
		private readonly expand: Expander,
	) {
		super(next);
	}

	override startElement(tag: StartTag): void {
		for (const attribute of tag.attributes) attribute.runs ??= this.expand(attribute.value);
		this.next.startElement(tag);
	}

	override text(text: string): void {
		for (const run of this.expand(text)) {
			if (run.isMapped) this.next.rawText(run.text);
			else if (run.text !== '') this.next.text(run.text);
		}
	}
}
