import { isWhitespace } from '../../src/model/characters.js';
import type { Item } from '../../src/model/items.js';
import { JsonReader } from './json.js';
import type { Shapes } from './json-shapes.js';
import { lineReader, type Stretch } from './lines.js';
import type { Batch, WrittenRecord } from './records.js';
import type { Consumer, Source } from './source.js';
import { converted } from './source.js';

class JsonLine implements WrittenRecord {
	readonly kind: 'record' | 'blank';

	constructor(
		readonly text: string,
		readonly ending: string,
		readonly line: number,
		private readonly json: JsonReader,
		private readonly shapes: Shapes | undefined,
	) {
		this.kind = text[0] !== '{' && isWhitespace(text) ? 'blank' : 'record';
	}

	read(): Item | null {
		const { shapes, text } = this;
		const matched = shapes?.match(text, 0);
		if (matched && shapes?.end === text.length) return matched;
		const record = this.json.read(this);
		shapes?.learn(record);
		return record;
	}
}

export function jsonLines(source: Source, shapes?: Shapes): Consumer<Batch<WrittenRecord>> {
	const json = new JsonReader(source);
	function* split({ text: lines, line }: Stretch): Generator<WrittenRecord> {
		for (let start = 0, number = line; start < lines.length; number++) {
			const feed = lines.indexOf('\n', start);
			const ending = feed < 0 ? '' : lines[feed - 1] === '\r' ? '\r\n' : '\n';
			const next = feed < 0 ? lines.length : feed + 1;
			yield new JsonLine(lines.slice(start, next - ending.length), ending, number, json, shapes);
			start = next;
		}
	}
	return converted(lineReader(source), (stretch) => [{ stretch, records: split(stretch) }]);
}
