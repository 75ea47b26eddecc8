/** Deeper levels share this margin; otherwise the output would grow with the square of the depth. */
const MAX_INDENTED_LEVELS = 100;

/** A line feed and the margin of each level. */
export class LineBreaks {
	private readonly byDepth: string[] = [];

	constructor(private readonly unit: string) {}

	at(depth: number): string {
		const level = Math.min(depth, MAX_INDENTED_LEVELS);
		while (this.byDepth.length <= level) {
			this.byDepth.push(`\n${this.unit.repeat(this.byDepth.length)}`);
		}
		return this.byDepth[level];
	}
}
