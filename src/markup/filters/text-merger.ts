import type { HeldEvent, MarkupHandler } from '../events.js';
import { DispatchingFilter } from './dispatching-filter.js';

/** Joins adjacent text, for the filters that must see a text node whole. */
export class TextMerger extends DispatchingFilter {
	private pending = '';

	constructor(private readonly next: MarkupHandler) {
		super();
	}

	override text(text: string): void {
		this.pending += text;
	}

	protected dispatch(event: HeldEvent): void {
		if (this.pending !== '') this.next.text(this.pending);
		this.pending = '';
		event(this.next);
	}
}
