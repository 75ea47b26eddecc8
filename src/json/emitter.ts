import { isSafeIn } from '../encodings/charset.js';
import { isSurrogate } from '../model/characters.js';
import { expandingEscaper } from '../output/character-expansion.js';
import { createEncodingCheck, createEscaper, type Escaper } from '../output/escaping.js';
import { LineBreaks } from '../output/line-breaks.js';
import { type Output, PIECE_LENGTH } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import { escapeSequence, VALID_ESCAPE } from './escapes.js';
import type { JsonHandler } from './events.js';

const DEFAULT_LINE_LENGTH = 80;
const MAX_REMEMBERED_KEYS = 2000;

/** A key in quotes, with its colon. */
interface WrittenKey {
	readonly alone: string;
	readonly afterComma: string;
}

function createStringEscaper(options: OutputOptions): Escaper {
	const { charset, canonical, encodableAs, escapeSolidus } = options;
	// RFC 8785 leaves U+007F to U+009F alone, and writes hexadecimal digits in lower case.
	const special = `\\0-\\x1F"\\\\${escapeSolidus ? '/' : ''}${canonical ? '' : '\\x7F-\\x9F'}`;
	return createEscaper(special, !charset.isUnicode || encodableAs !== 'native', (codePoint) => {
		const isPlain = codePoint > 0x9f && !isSurrogate(codePoint) && encodableAs === 'native';
		if (isPlain && isSafeIn(charset, codePoint)) return String.fromCodePoint(codePoint);
		return canonical ? escapeSequence(codePoint).toLowerCase() : escapeSequence(codePoint);
	});
}

/** Writes JSON text, for the json method and for fn:xml-to-json. */
export class JsonEmitter implements JsonHandler {
	private readonly escapePlain: Escaper;
	private readonly escapeString: Escaper;
	/** Undefined unless indenting. */
	private readonly lineBreaks: LineBreaks | undefined;
	/** Keys as they are written, since the same few come again and again. */
	private readonly writtenKeys = new Map<string, WrittenKey>();
	private depth = 0;
	private previous: 'opening' | 'key' | 'value' = 'key';
	/** When indenting: the scalars of an array that may yet fit on one line. */
	private shortArray: string[] | undefined = undefined;
	private column = 0;

	constructor(
		private readonly options: OutputOptions,
		private readonly output: Output,
	) {
		this.escapePlain = createStringEscaper(options);
		const checkMapped = createEncodingCheck(options.charset, 'a character map');
		this.escapeString = expandingEscaper(options, this.escapePlain, checkMapped);
		const indents = options.indent && !options.jsonLines;
		this.lineBreaks = indents ? new LineBreaks(options.indentUnit) : undefined;
	}

	/** Starts another JSON text on a new line. */
	nextLine(ending = '\n'): void {
		this.output.write(ending);
		this.previous = 'key';
	}

	startObject(): void {
		this.open('{');
	}

	key(text: string, isEscaped: boolean): void {
		const written =
			(isEscaped ? undefined : this.writtenKeys.get(text)) ?? this.prepareKey(text, isEscaped);
		if (this.lineBreaks === undefined) {
			this.output.write(this.previous === 'value' ? written.afterComma : written.alone);
		} else {
			this.startMember();
			this.output.write(`${written.alone} `);
			this.column += written.alone.length + 1;
		}
		this.previous = 'key';
	}

	endObject(): void {
		this.close('}');
	}

	startArray(): void {
		this.open('[');
		if (this.lineBreaks !== undefined) this.shortArray = [];
	}

	endArray(): void {
		if (this.shortArray !== undefined) this.output.write(this.shortArray.join(', '));
		this.shortArray = undefined;
		this.close(']');
	}

	string(text: string, isEscaped: boolean): void {
		// Escapes and normalization reach across characters, so such text cannot go in pieces.
		if (text.length <= PIECE_LENGTH || isEscaped || this.options.normalizationForm !== 'none') {
			this.scalar(this.quoted(text, isEscaped));
			return;
		}
		this.startMember();
		this.output.write('"');
		this.output.writeEscaped(text, this.escapeString);
		this.output.write('"');
	}

	number(text: string): void {
		this.scalar(text);
	}

	boolean(value: boolean): void {
		this.scalar(value ? 'true' : 'false');
	}

	null(): void {
		this.scalar('null');
	}

	private prepareKey(text: string, isEscaped: boolean): WrittenKey {
		const quoted = this.quoted(text, isEscaped);
		// Joined, these are flat strings, which are quicker to copy than concatenations.
		const written = { alone: [quoted, ':'].join(''), afterComma: [',', quoted, ':'].join('') };
		if (!isEscaped && this.writtenKeys.size < MAX_REMEMBERED_KEYS) {
			this.writtenKeys.set(text, written);
		}
		return written;
	}

	private quoted(text: string, isEscaped: boolean): string {
		if (!isEscaped) return `"${this.escapeString(text)}"`;
		const parts = text.split(VALID_ESCAPE);
		return `"${parts.map((part, index) => (index % 2 === 1 ? part : this.escapePlain(part))).join('')}"`;
	}

	private scalar(text: string): void {
		if (this.shortArray !== undefined) {
			this.column += text.length + ', '.length;
			if (this.column < (this.options.lineLength ?? DEFAULT_LINE_LENGTH)) {
				this.shortArray.push(text);
				return;
			}
		}
		this.startMember();
		this.output.write(text);
	}

	private open(bracket: string): void {
		this.startMember();
		this.output.write(bracket);
		this.depth++;
		this.previous = 'opening';
	}

	private close(bracket: string): void {
		this.depth--;
		if (this.lineBreaks !== undefined && this.previous === 'value') {
			this.output.write(this.lineBreaks.at(this.depth));
		}
		this.output.write(bracket);
		this.previous = 'value';
	}

	/** Writes what goes before a key or a value. */
	private startMember(): void {
		if (this.shortArray !== undefined) {
			const scalars = this.shortArray;
			this.shortArray = undefined;
			for (const text of scalars) this.scalar(text);
		}
		if (this.previous === 'value') this.output.write(',');
		if (this.lineBreaks !== undefined && this.previous !== 'key') {
			const lineBreak = this.lineBreaks.at(this.depth);
			this.output.write(lineBreak);
			this.column = lineBreak.length - 1;
		}
		this.previous = 'value';
	}
}
