import type { HeldEvent, MarkupHandler, StartTag } from '../markup/events.js';
import { DispatchingFilter } from '../markup/filters/dispatching-filter.js';
import { isWhitespace } from '../model/characters.js';

/**
 * Works out `hasElementContent` for pushed events. Text may come as late as an element's last
 * child, so events are held until the outermost element ends or turns out to be mixed.
 */
export class ContentLookahead extends DispatchingFilter {
	private readonly open: { readonly tag: StartTag; hasText: boolean }[] = [];
	private held: HeldEvent[] = [];

	constructor(private readonly next: MarkupHandler) {
		super();
	}

	override startElement(tag: StartTag): void {
		const parent = this.open.at(-1);
		if (parent !== undefined) parent.tag.hasElementContent = !parent.hasText;
		tag.hasElementContent = false;
		this.open.push({ tag, hasText: false });
		super.startElement(tag);
	}

	override endElement(): void {
		this.open.pop();
		super.endElement();
	}

	override text(text: string): void {
		if (!isWhitespace(text)) this.noteText();
		super.text(text);
	}

	override cdata(text: string): void {
		this.noteText();
		super.cdata(text);
	}

	override rawText(text: string): void {
		this.noteText();
		super.rawText(text);
	}

	protected dispatch(event: HeldEvent): void {
		this.held.push(event);
		if (this.open.length > 0 && !this.open[0].hasText) return;
		const { held } = this;
		this.held = [];
		for (const heldEvent of held) heldEvent(this.next);
	}

	private noteText(): void {
		const parent = this.open.at(-1);
		if (parent === undefined) return;
		parent.hasText = true;
		parent.tag.hasElementContent = false;
	}
}
