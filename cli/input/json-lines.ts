import type { Limits } from '../../src/limits.js';
import { isWhitespace } from '../../src/model/characters.js';
import type { Item } from '../../src/model/items.js';
import { JsonReader } from './json.js';
import { readLines, type Stretch } from './lines.js';
import type { Batch, WrittenRecord } from './records.js';
import type { Source } from './source.js';

class JsonLine implements WrittenRecord {
	readonly kind: 'record' | 'blank';

	constructor(
		readonly text: string,
		readonly ending: string,
		readonly line: number,
		readonly name: string,
		private readonly json: JsonReader,
	) {
		this.kind = text[0] !== '{' && isWhitespace(text) ? 'blank' : 'record';
	}

	read(): Item | null {
		return this.json.read(this);
	}
}

export async function* jsonLines(
	source: Source,
	limits: Limits,
): AsyncGenerator<Batch<WrittenRecord>> {
	const json = new JsonReader(limits.depth);
	function* split({ text: lines, line }: Stretch): Generator<WrittenRecord> {
		for (let start = 0, number = line; start < lines.length; number++) {
			const feed = lines.indexOf('\n', start);
			const ending = feed < 0 ? '' : lines[feed - 1] === '\r' ? '\r\n' : '\n';
			const next = feed < 0 ? lines.length : feed + 1;
			yield new JsonLine(
				lines.slice(start, next - ending.length),
				ending,
				number,
				source.name,
				json,
			);
			start = next;
		}
	}
	for await (const stretch of readLines(source, limits.resourceBytes))
		yield { stretch, records: split(stretch) };
}
