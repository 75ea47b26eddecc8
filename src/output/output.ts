import type { Escaper } from './escaping.js';

export type { Steps } from '../model/value-walker.js';

/** Text that is yet to be encoded, or octets that are written as they are. */
export type Piece = string | Uint8Array;

export const PIECE_LENGTH = 1 << 14;

/** Cuts text into pieces, never inside a surrogate pair or the `&{` that HTML leaves alone. */
function* slices(text: string): Generator<string> {
	for (let start = 0; start < text.length; ) {
		let end = start + PIECE_LENGTH;
		if ((text.charCodeAt(end) & 0xfc00) === 0xdc00 || text[end] === '{') end++;
		yield text.slice(start, end);
		start = end;
	}
}

function* escapedSlices(
	text: string,
	escaper: Escaper,
	explain: Output['explain'],
): Generator<string> {
	try {
		for (const slice of slices(text)) yield* slices(escaper(slice));
	} catch (error) {
		throw explain?.(error) ?? error;
	}
}

/** Gathers what emitters write into pieces of about one size. */
export class Output {
	/** True when there are pieces to take. */
	isFull = false;
	/** Improves the errors that long text, written now, raises when it is taken. */
	explain: ((error: unknown) => unknown) | undefined = undefined;
	private text = '';
	private ready: Iterable<Piece>[] = [];

	/** The text that `write` writes. */
	static capture(write: (output: Output) => void): string {
		const output = new Output();
		write(output);
		return output.takeText();
	}

	write(text: string): void {
		this.text += text;
		if (this.text.length >= PIECE_LENGTH) this.flush();
	}

	/** Long text is escaped only as it is taken, so that no second copy of it is held. */
	writeEscaped(text: string, escaper: Escaper): void {
		if (text.length <= PIECE_LENGTH) this.write(escaper(text));
		else this.append(escapedSlices(text, escaper, this.explain));
	}

	writeOctets(octets: Uint8Array): void {
		this.append([octets]);
	}

	flush(): void {
		if (this.text === '') return;
		// Slicing also makes V8 join the many small strings now, while they are cheap to collect.
		this.ready.push(slices(this.text));
		this.text = '';
		this.isFull = true;
	}

	*take(): Generator<Piece> {
		const { ready } = this;
		this.ready = [];
		this.isFull = false;
		for (const pieces of ready) yield* pieces;
	}

	/** All that has been written and not yet taken, which must not include octets. */
	takeText(): string {
		this.flush();
		return Array.from(this.take()).join('');
	}

	/** Runs `steps`, which write to this output, no further than the pieces are read. */
	*drive(steps: Iterable<void>): Generator<Piece> {
		for (const _ of steps) yield* this.take();
		this.flush();
		yield* this.take();
	}

	private append(pieces: Iterable<Piece>): void {
		this.flush();
		this.ready.push(pieces);
		this.isFull = true;
	}
}
