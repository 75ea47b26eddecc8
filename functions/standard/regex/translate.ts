// The XPath dialect of regular expressions (Functions and Operators, 5.6.1) as JavaScript's.

import { quote, XPathError } from '../../../src/errors.js';
import { escaped, multiCharacterEscape, propertyEscape, withOtherCases } from './character-sets.js';

export interface Translation {
	readonly source: string;
	readonly flags: string;
	/** For each capturing group, the number of the one around it, or 0; -1 in a lookahead. */
	readonly parents: readonly number[];
	/** Of the groups that have one, by their numbers. */
	readonly names: readonly (string | undefined)[];
}

const SINGLE_ESCAPES = new Map([
	...Array.from('\\|.?*+(){}-[]^$', (character) => [character, character] as const),
	...Object.entries({ n: '\n', r: '\r', t: '\t' }),
]);
const QUANTIFIER = /(?:[?*+]|\{(\d+)(?:,(\d*))?\})\??/y;
const ASSERTION = /\?<?[=!]|\*(positive|negative)_look(ahead|behind):/y;
const GROUP_NAME = /<([A-Za-z][A-Za-z\d]*)>/y;
/** Among the open groups, these stand for assertions. */
const [AHEAD, BEHIND] = [-1, -2];
const PROPERTY = /\{([^}]*)\}/y;

class Translator {
	readonly parents: number[] = [0];
	readonly names: (string | undefined)[] = [];
	private position = 0;
	private readonly open: number[] = [];

	constructor(
		private readonly pattern: string,
		private readonly flags: string,
		/** Letters are given their other cases here, and not by JavaScript's flag. */
		private readonly spellsCases: boolean,
		/** The 4.0 draft has assertions, named groups and comments. */
		private readonly isDraft: boolean,
	) {}

	translate(): string {
		let source = '';
		while (this.position < this.pattern.length) {
			if (this.take('|')) source += '|';
			else if (this.take('(')) source += this.openGroup();
			else source += this.assertion() ?? this.atom() + this.quantifier();
		}
		if (this.open.length > 0) throw this.invalid('a "(" is not closed');
		return source;
	}

	private invalid(problem: string): XPathError {
		return new XPathError('FORX0002', `In the pattern ${quote(this.pattern)}, ${problem}.`);
	}

	private take(text: string): boolean {
		const isThere = this.pattern.startsWith(text, this.position);
		if (isThere) this.position += text.length;
		return isThere;
	}

	private match(syntax: RegExp): RegExpExecArray | null {
		syntax.lastIndex = this.position;
		const match = syntax.exec(this.pattern);
		this.position += match?.[0].length ?? 0;
		return match;
	}

	private next(): string {
		const codePoint = this.pattern.codePointAt(this.position);
		if (codePoint === undefined) throw this.invalid('the end comes too soon');
		const character = String.fromCodePoint(codePoint);
		this.position += character.length;
		return character;
	}

	/** Nothing can repeat one of these. */
	private assertion(): string | undefined {
		if (!this.isDraft) return undefined;
		if ((this.open.at(-1) ?? 0) < 0 && this.take(')')) {
			this.open.pop();
			return ')';
		}
		if (/[$^]/.test(this.pattern[this.position])) return this.atom();
		const kind = this.match(/\\[bB]/y)?.[0];
		const word = `[${multiCharacterEscape('w')}]`;
		const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
		return kind && (kind === '\\b' ? `(?:${boundary})` : `(?!${boundary})`);
	}

	private openGroup(): string {
		if (this.open.includes(BEHIND)) throw this.invalid('a lookbehind cannot have groups');
		const assertion = this.isDraft ? this.match(ASSERTION) : null;
		if (assertion) {
			const [written, sign, direction] = assertion;
			const opener = sign
				? `?${direction === 'behind' ? '<' : ''}${sign === 'positive' ? '=' : '!'}`
				: written;
			this.open.push(opener[1] === '<' ? BEHIND : AHEAD);
			return `(${opener}`;
		}
		if (this.isDraft && this.match(/\?(?=<)/y)) {
			const name = this.match(GROUP_NAME)?.[1];
			if (name === undefined || this.names.includes(name))
				throw this.invalid('the name of a group is wrong, or there twice');
			this.names[this.parents.length] = name;
		}
		if (this.take('?:')) {
			this.open.push(0);
			return '(?:';
		}
		this.parents.push(
			this.open.includes(AHEAD) ? AHEAD : (this.open.findLast((group) => group > 0) ?? 0),
		);
		this.open.push(this.parents.length - 1);
		return '(';
	}

	private atom(): string {
		const character = this.next();
		const isMultiline = this.flags.includes('m');
		switch (character) {
			case ')':
				if (this.open.pop() === undefined) throw this.invalid('a ")" closes nothing');
				return ')';
			case '[':
				return this.characterClass();
			case '.':
				return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
			case '^':
				return isMultiline ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
			case '$':
				return isMultiline ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)';
			case '\\':
				return this.backReference() ?? `[${this.classEscape() ?? this.range(this.singleEscape())}]`;
			default:
				if ('?*+{}]'.includes(character)) throw this.invalid(`${quote(character)} is out of place`);
				return this.spellsCases ? `[${this.range(character)}]` : this.range(character);
		}
	}

	private quantifier(): string {
		const [text, min, max] = this.match(QUANTIFIER) ?? [''];
		if (text && this.open.includes(BEHIND)) throw this.invalid('a lookbehind cannot repeat');
		if (max && Number(max) < Number(min)) throw this.invalid(`${text} counts backwards`);
		return text;
	}

	/** Further digits belong to the number as long as there is such a group. */
	private backReference(): string | undefined {
		if (this.isDraft && this.take('k')) {
			const named = this.names.indexOf(this.match(GROUP_NAME)?.[1] ?? '');
			if (named < 0 || this.open.includes(named))
				throw this.invalid('\\k names no group that has ended');
			return `(?:\\${named})`;
		}
		if (!/[1-9]/.test(this.pattern.charAt(this.position))) return undefined;
		let group = Number(this.next());
		const longer = (): number =>
			group * 10 + Number.parseInt(this.pattern.charAt(this.position), 10);
		for (; longer() < this.parents.length; this.position++) group = longer();
		if (group >= this.parents.length || this.open.includes(group)) {
			throw this.invalid(`\\${group} comes before the end of its group`);
		}
		return `(?:\\${group})`;
	}

	private classEscape(): string | undefined {
		const letter = this.pattern.charAt(this.position);
		if (letter !== 'p' && letter !== 'P') {
			const members = multiCharacterEscape(letter);
			if (members !== undefined) this.position++;
			return members;
		}
		this.position++;
		const name = this.match(PROPERTY)?.[1] ?? '';
		const members = propertyEscape(name, letter === 'P');
		if (members === undefined) throw this.invalid(`${quote(name)} is no category or block`);
		return members;
	}

	private singleEscape(): string {
		const letter = this.next();
		const character = this.isDraft && letter === '#' ? letter : SINGLE_ESCAPES.get(letter);
		if (character === undefined) throw this.invalid(`\\${letter} is no escape`);
		return character;
	}

	private range(from: string, to = from): string {
		const [first, last] = [from, to].map((character) => character.codePointAt(0) as number);
		if (last < first) throw this.invalid(`the range ${from}-${to} runs backwards`);
		if (this.spellsCases) return withOtherCases(first, last);
		return first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
	}

	private classCharacter(): string {
		const character = this.next();
		if (character === '[' || character === ']')
			throw this.invalid(`"${character}" must be escaped here`);
		return character === '\\' ? this.singleEscape() : character;
	}

	private classPart(): string {
		if (this.take('\\')) {
			const members = this.classEscape();
			if (members !== undefined) return members;
			this.position--;
		}
		const isHyphen = this.pattern[this.position] === '-';
		const from = this.classCharacter();
		if (!this.match(/-(?!\[|\]|-\[)/y)) return this.range(from);
		if (isHyphen || this.pattern[this.position] === '-')
			throw this.invalid('a "-" in a range must be escaped');
		return this.range(from, this.classCharacter());
	}

	private characterClass(): string {
		let members = this.take('^') ? '^' : '';
		for (;;) {
			members += this.classPart();
			if (this.take(']')) return `[${members}]`;
			if (!this.take('-[')) continue;
			const subtracted = this.characterClass();
			if (!this.take(']')) throw this.invalid('a subtraction must end its class');
			return `(?:(?!${subtracted})[${members}])`;
		}
	}
}

/** The flags x and c leave character classes alone. */
function withoutLayout(pattern: string, flags: string): string {
	const dropsSpace = flags.includes('x');
	let [depth, isComment] = [0, false];
	return pattern.replace(dropsSpace ? /\\[ \t\n\r]*.|./gsu : /\\.|./gsu, (part) => {
		const isMark = part === '#' && depth <= 0 && flags.includes('c');
		if (isMark) isComment = !isComment;
		if (isMark || isComment) return '';
		if (part === '[') depth++;
		else if (part === ']') depth--;
		return depth > 0 || !dropsSpace ? part : part.replace(/[ \t\n\r]/g, '');
	});
}

export function translate(pattern: string, flags: string, isDraft: boolean): Translation {
	if ((isDraft ? /[^smixqc]/ : /[^smixq]/).test(flags)) {
		throw new XPathError(
			'FORX0001',
			`The flags are s, m, i, x${isDraft ? ', c' : ''} and q, and not ${quote(flags)}.`,
		);
	}
	let text = /[xc]/.test(flags) ? withoutLayout(pattern, flags) : pattern;
	if (flags.includes('q')) text = pattern.replace(/[\\|.?*+(){}[\]^$]/g, '\\$&');
	// JavaScript's flag would make \p{Lu} match small letters too.
	const spellsCases = flags.includes('i') && /\\[pP]\{(?:L[ult]|Is)/.test(text);
	const translator = new Translator(text, flags, spellsCases, isDraft);
	const source = translator.translate();
	return {
		source,
		flags: flags.includes('i') && !spellsCases ? 'iu' : 'u',
		parents: translator.parents,
		names: translator.names,
	};
}
