import { positionIn } from '../errors.js';

/** Tells the places within a text of which only a part is at hand. */
export class LineCounter {
	/** Of the start of the part. */
	private firstLine = 1;
	private firstColumn = 1;
	/** How far into the part the lines have been counted, and the line there. */
	private counted = 0;
	private line = 1;

	describe(part: string, index: number): string {
		const { line, column } = positionIn(part, index);
		const ownColumn = line === 1 ? this.firstColumn + column - 1 : column;
		return `line ${this.firstLine + line - 1}, column ${ownColumn}`;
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

	/** The part is to start at `index` from now on. */
	drop(part: string, index: number): void {
		const line = this.lineAt(part, index);
		const dropped = part.slice(0, index);
		const rest =
			line === this.firstLine
				? dropped
				: (dropped
						.slice(dropped.lastIndexOf('\n') + 1)
						.split('\r')
						.at(-1) as string);
		const characters = rest.length - (rest.match(/[\uDC00-\uDFFF]/g)?.length ?? 0);
		this.firstColumn = (line === this.firstLine ? this.firstColumn : 1) + characters;
		this.firstLine = line;
		this.counted = 0;
	}
}
