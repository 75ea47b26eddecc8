// The unified diff between a file and its new content. Lines are compared as bytes, and read only as far
// as a change reaches, so a file may be of any size.

import { relative, sep } from 'node:path';
import { isGzip } from '../documents/platform.js';
import { XPathError } from '../src/errors.js';
import { openFile } from './open-file.js';
import { Spool } from './spool.js';
import type { Chunks } from './write-file.js';

const CONTEXT = 3;
/** So far ahead is a common line sought. */
const MAX_SEARCH = 10_000;

/** The lines that have not been passed, each with its line feed, a character for a byte. */
class Lines {
	/** The number of those that have been passed. */
	passed = 0;
	private lines: string[] = [];
	private first = 0;
	private rest = '';

	constructor(private readonly blocks: Iterator<Uint8Array>) {}

	at(index: number): string | undefined {
		while (this.first + index >= this.lines.length) {
			const { done, value } = this.blocks.next();
			if (done && this.rest === '') return undefined;
			const parts = done
				? [this.rest, '']
				: Buffer.from(value)
						.toString('latin1')
						.split(/(?<=\n)/);
			if (!done) parts[0] = this.rest + parts[0];
			this.rest = parts.at(-1)?.endsWith('\n') ? '' : (parts.pop() as string);
			[this.lines, this.first] = [this.lines.slice(this.first).concat(parts), 0];
		}
		return this.lines[this.first + index];
	}

	take(count: number): string[] {
		this.first += count;
		this.passed += count;
		return this.lines.slice(this.first - count, this.first);
	}
}

/** The fewest lines of each after which both go on with the same one. */
function nextMeeting(olds: Lines, news: Lines): [removed: number, added: number] {
	const [seenOld, seenNew] = [new Map<string, number>(), new Map<string, number>()];
	const counts: [number, number] = [0, 0];
	for (let index = 0; ; index++) {
		const [old, fresh] = [olds.at(index), news.at(index)];
		if (old === undefined && fresh === undefined) return counts;
		if (old !== undefined && !seenOld.has(old)) seenOld.set(old, index);
		if (fresh !== undefined && !seenNew.has(fresh)) seenNew.set(fresh, index);
		if (old !== undefined && seenNew.has(old)) return [index, seenNew.get(old) as number];
		if (fresh !== undefined && seenOld.has(fresh)) return [seenOld.get(fresh) as number, index];
		if (old !== undefined) counts[0]++;
		if (fresh !== undefined) counts[1]++;
		if (index === MAX_SEARCH) return counts;
	}
}

function marked(sign: string, lines: readonly string[]): string {
	return lines
		.map((line) => sign + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`))
		.join('');
}

function* hunksOf(olds: Lines, news: Lines): Generator<string> {
	const commonLines = (most: number): number => {
		let count = 0;
		while (count < most && olds.at(count) !== undefined && olds.at(count) === news.at(count))
			count++;
		return count;
	};
	const pass = (count: number): string[] => news.take(count) && olds.take(count);
	const isAtEnd = (index: number): boolean =>
		olds.at(index) === undefined && news.at(index) === undefined;
	for (;;) {
		while (commonLines(CONTEXT + 1) > CONTEXT) pass(1);
		if (isAtEnd(commonLines(CONTEXT))) return;
		const starts = [olds.passed, news.passed];
		let text = marked(' ', pass(commonLines(CONTEXT)));
		for (let isOpen = true; isOpen; ) {
			const [removed, added] = nextMeeting(olds, news);
			text += marked('-', olds.take(removed)) + marked('+', news.take(added));
			const common = commonLines(2 * CONTEXT + 1);
			isOpen = common <= 2 * CONTEXT && !isAtEnd(common);
			text += marked(' ', pass(isOpen ? common : Math.min(common, CONTEXT)));
		}
		const [from, to] = [olds, news].map(({ passed }, side) => {
			const count = passed - starts[side];
			return `${starts[side] + Math.min(count, 1)},${count}`;
		});
		yield `@@ -${from} +${to} @@\n${text}`;
	}
}

/** As git writes it, so that a name with a space or a quotation mark is read whole. */
function quotedName(name: string): string {
	const escaped = name.replace(
		/["\\\0-\x1F]/g,
		(one) => `\\${one.charCodeAt(0).toString(8).padStart(3, '0')}`,
	);
	return escaped === name ? name + (name.includes(' ') ? '\t' : '') : `"${escaped}"`;
}

/** Gives nothing if the content is the same. `patch -p1` and `git apply` take it in the working directory. */
export async function* diffFile(path: string, chunks: Chunks): AsyncGenerator<Uint8Array> {
	const [old, spool] = [new Spool(), new Spool()];
	try {
		for await (const chunk of chunks) spool.add(chunk);
		for await (const block of openFile(path).input) old.add(new Uint8Array(block));
		if (isGzip(old.read(0, Math.min(old.length, 2))))
			throw new XPathError(
				'FOER0000',
				`${path} is compressed, so no patch could be applied to it.`,
			);
		const name = relative('.', path).replaceAll(sep, '/');
		let header = Buffer.from(
			`--- ${quotedName(`a/${name}`)}\n+++ ${quotedName(`b/${name}`)}\n`,
		).toString('latin1');
		for (const hunk of hunksOf(new Lines(old.blocks()), new Lines(spool.blocks()))) {
			yield Buffer.from(header + hunk, 'latin1');
			header = '';
		}
	} finally {
		old.close();
		spool.close();
	}
}
