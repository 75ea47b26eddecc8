import type { Place } from '../errors.js';
import { positionIn } from '../errors.js';

/** Tells the places within a text of which only a part is at hand. */
export class LineCounter {
	/** Of the start of the part. */
	protected firstLine = 1;
	protected firstColumn = 1;
	/** How far into the part the lines have been counted, and the line there. */
	protected counted = 0;
	protected line = 1;

	placeOf(part: string, index: number): Place {
		const { line, column } = positionIn(part, index);
		const ownColumn = line === 1 ? this.firstColumn + column - 1 : column;
		return { line: this.firstLine + line - 1, column: ownColumn, uri: undefined };
	}

	/** Quick as long as the indexes grow. */
	lineAt(part: string, index: number): number {
		if (index < this.counted) [this.counted, this.line] = [0, this.firstLine];
		const stretch = part.slice(this.counted, index);
		for (let at = stretch.indexOf('\n'); at >= 0; at = stretch.indexOf('\n', at + 1)) this.line++;
		// A lone CR ends a line too.
		for (let at = stretch.indexOf('\r'); at >= 0; at = stretch.indexOf('\r', at + 1)) {
			if (part[this.counted + at + 1] !== '\n') this.line++;
		}
		this.counted = index;
		return this.line;
	}
}
