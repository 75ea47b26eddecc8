import { LineCounter } from '../../src/input/line-counter.js';

/** For a text whose start is dropped as it is read. */
export class MovingLines extends LineCounter {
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
