// The whitespace, commas and comments between the members of an edited object or array.

import { hasLineBreak, marginOf } from '../reformat/parts.js';
import { isCommented, type WrittenContainer, type WrittenMember } from './json-source.js';

interface Surroundings {
	/** All of the file. */
	readonly text: string;
	readonly lineEnding: string;
	/** Of the members, if there were none. */
	readonly margin: string;
}

export class MemberLayout {
	/** By the member that they now come before: the notes of those that have gone. */
	private readonly orphans = new Map<WrittenMember | undefined, string>();
	/** What goes after the comma before a new member. */
	private readonly usualGap: string;

	/** `news` has the old member that each new one stands for. */
	constructor(
		private readonly old: WrittenContainer,
		private readonly news: readonly (WrittenMember | undefined)[],
		private readonly around: Surroundings,
	) {
		const staying = new Set(news);
		let notes = '';
		for (const member of [...old.members, undefined]) {
			if (member !== undefined && !staying.has(member)) notes += member.notes;
			else if (notes !== '') {
				this.orphans.set(member, notes);
				notes = '';
			}
		}
		this.usualGap = this.findUsualGap();
	}

	before(index: number): string {
		const [first] = this.old.members;
		const own = this.news[index];
		let gap = own === undefined || own === first ? this.usualGap : own.before;
		if (index === 0 && first !== undefined && (own === first || !own?.notes)) gap = first.before;
		const notes = own === undefined ? '' : (this.orphans.get(own) ?? '') + own.notes;
		// Comments that fill an empty container stay above its first member.
		const above = index === 0 && first === undefined ? this.old.closing.trimEnd() : notes;
		return above + this.afterComment(above || this.tailBefore(index), gap) + (own?.inline ?? '');
	}

	colon(index: number): string {
		const usual = this.old.members.at(-1)?.colon;
		return this.news[index]?.colon ?? (usual === undefined || isCommented(usual) ? ': ' : usual);
	}

	after(index: number): string {
		const { members, hasTrailingComma } = this.old;
		const own = this.news[index];
		const hadComma = own !== undefined && (hasTrailingComma || own !== members.at(-1));
		const usual = members[0]?.after ?? '';
		const gap = hadComma ? own.after : isCommented(usual) ? '' : usual;
		const hasComma = hasTrailingComma || index < this.news.length - 1;
		return (hasComma ? `${gap},` : isCommented(gap) ? gap : '') + (own?.tail ?? '');
	}

	closing(): string {
		const { members, closing } = this.old;
		const notes = this.orphans.get(undefined) ?? '';
		const rest = members.length === 0 ? closing.slice(closing.trimEnd().length) : closing;
		return notes + this.afterComment(notes || this.tailBefore(this.news.length), rest);
	}

	private tailBefore(index: number): string {
		return (index === 0 ? this.old.tail : this.news[index - 1]?.tail) ?? '';
	}

	/** Nothing can follow a comment that ends its line. */
	private afterComment(comment: string, gap: string): string {
		return comment.includes('//') && !/^[ \t]*[\r\n]/.test(gap)
			? this.around.lineEnding + this.around.margin + gap.trimStart()
			: gap;
	}

	private findUsualGap(): string {
		const { members, closing } = this.old;
		const { text, lineEnding, margin } = this.around;
		const last = members.at(-1);
		if (last === undefined) return hasLineBreak(closing) ? lineEnding + margin : ' ';
		const { before, colon } = last;
		if (hasLineBreak(before)) return lineEnding + marginOf(before);
		if (members.length > 1) return before;
		return colon.endsWith(' ') || (colon === '' && /[:,] /.test(text)) ? ' ' : before;
	}
}
