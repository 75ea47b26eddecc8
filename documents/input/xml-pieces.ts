// The XML reader, for a text that comes in pieces of any size.

import { XmlReader } from '../../src/input/xml/reader.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { TreeHandler } from '../../src/model/tree-events.js';
import { MovingLines } from './moving-lines.js';

/** A longer token is tried again only when there is twice as much, so the work stays linear. */
export const SHORT_TOKEN = 4096;

/** In text without markup: a reference that has not ended, or what may start "]]>" or CR LF. */
const OPEN_END = /&[^;]*$|\]{1,2}$|\r$/;

export class XmlPieceReader extends XmlReader {
	private readonly lines = new MovingLines();
	/** What has been written and not yet read, and the length at which to try again. */
	private held = '';
	private wanted = 0;

	constructor(options: XmlOptions, handler: TreeHandler) {
		super(options, handler);
		this.scanner.lines = this.lines;
	}

	/** The length of the text that waits for the end of its token. */
	get heldLength(): number {
		return this.held.length;
	}

	write(piece: string): void {
		this.held += piece;
		if (this.held.length < this.wanted) return;
		const { scanner, openedAt } = this;
		const held = this.startOf(this.held);
		// No name, reference or line ending goes on past either of these.
		const tag = held.lastIndexOf('<');
		const end =
			tag < 0 && this.open.length > 0
				? (OPEN_END.exec(held)?.index ?? held.length)
				: Math.max(tag, held.lastIndexOf('>') + 1);
		const done = this.read(held.slice(0, end), true);
		let depth = openedAt.length;
		while (depth > 0 && openedAt[depth - 1] >= 0) depth--;
		for (; depth < openedAt.length; depth++) openedAt[depth] = -this.lineAt(openedAt[depth]);
		this.lines.drop(scanner.text, done);
		scanner.base += done;
		scanner.text = '';
		this.held = held.slice(done);
		this.wanted =
			this.held.length > SHORT_TOKEN && this.held.includes('<') ? 2 * this.held.length : 0;
	}

	/** Reads what it holds as far as that can be read, and gives the line at its end. */
	flush(): number {
		this.wanted = 0;
		this.write('<');
		return this.lines.lineAt(this.held, this.held.length);
	}

	finish(): void {
		this.end(this.held);
	}

	/** For a handler with a new pool. Only the names of open elements and of the DTD stay. */
	forgetNames(): void {
		const { all, recent } = this.scanner.names;
		const declared = [...(this.tags.attributeLists ?? [])].flatMap(([element, { types }]) => [
			element,
			...types.keys(),
		]);
		all.clear();
		recent.fill(undefined);
		for (const name of [...this.open, ...declared]) {
			all.set(
				name.text,
				Object.assign(name, { elementScope: -1, attributeScope: -1, asAttribute: undefined }),
			);
		}
	}
}
