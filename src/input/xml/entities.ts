// What a reference to an entity stands for (4.4), and the values of attributes (3.3.3).

import { descriptionOf, hex, LimitError, XPathError } from '../../errors.js';
import { PREDEFINED_ENTITIES } from '../../model/names.js';
import type { Section } from '../../model/source-form.js';
import { describeBadCharacter, type Entity, findBadCharacter, type XmlScanner } from './scanner.js';
import { hasStandardEntities, standardEntity } from './standard-entities.js';
import { readXmlDeclaration } from './xml-declaration.js';

const THE_SETTING = 'the setting externalEntities (--external-entities)';
const PLAIN_VALUE = /[^<&"']*/y;

export class Entities {
	readonly general = new Map<string, Entity>();
	/** The start of the doctype, if some declarations have not been read. */
	unreadDoctype: string | undefined = undefined;
	/** The DTD has a parameter entity or an external subset, so only validity needs a declaration (4.1). */
	mayLackDeclarations = false;
	/** Why the DTD, or a part of it, could not be had. */
	unreadReason = '';
	/** Of the last attribute value, if it has a reference that is kept. */
	sections: Section[] | undefined = undefined;

	constructor(private readonly scanner: XmlScanner) {}

	/** Reads an external entity if it has not been. Gives the reason if it cannot be had. */
	load(entity: Entity): string | undefined {
		const { scanner } = this;
		const { readEntity } = scanner.options;
		if (entity.text !== undefined) return undefined;
		if (readEntity === undefined) return `is read only under ${THE_SETTING}`;
		try {
			Object.assign(entity, readEntity(entity.systemId as string, entity.uri));
		} catch (error) {
			const isMissing = error instanceof XPathError && error.code === 'FOUT1170';
			if (!isMissing || error instanceof LimitError) throw error;
			return `cannot be had (${descriptionOf(error).slice(0, -1)})`;
		}
		const text = scanner.withLineFeeds(entity.text ?? '');
		entity.text = text;
		const { growth } = scanner;
		scanner.enter(entity, 0);
		const bad = findBadCharacter(text);
		if (bad >= 0) scanner.fail(describeBadCharacter(text.charCodeAt(bad)), bad);
		if (readXmlDeclaration(scanner, true)?.version === '1.1' && !scanner.isVersion11) {
			scanner.fail('a document in XML 1.0 cannot have an entity in XML 1.1', 0);
		}
		entity.start = scanner.position;
		scanner.leave();
		scanner.growth = growth;
		return undefined;
	}

	/** Passes the reference that is here. Gives its characters, an entity to enter, or what is kept. */
	resolve(isInAttribute: boolean, mayKeep = true): string | Entity | Section {
		const { scanner } = this;
		const start = scanner.position;
		const character = scanner.characterReference();
		if (character !== undefined) return character;
		const name = scanner.entityReference();
		const entity = PREDEFINED_ENTITIES.get(name) ?? this.general.get(name);
		if (typeof entity === 'string') return entity;

		const keeps = mayKeep ? scanner.options.keeps : undefined;
		const reference = `&${name};`;
		const refuse = (reason: string, at = start): XPathError =>
			scanner.error(`uses the entity ${reference}`, `, which ${reason}`, at);
		const outermost = scanner.frames[0]?.position ?? start;
		const kept = (reason: string): Section => ({
			isCdata: false,
			data: '',
			unread: { reference, error: () => refuse(reason, outermost) },
		});
		if (entity !== undefined) {
			const refusal =
				(entity.isUnparsed && 'is unparsed') ||
				(isInAttribute && entity.systemId !== undefined && 'is external, and in an attribute') ||
				(entity.isIndirect && this.mustBeDeclaredHere && 'is not declared in this standalone file');
			if (refusal) scanner.fail(`the entity ${reference} ${refusal}`, start);
			const reason = this.load(entity);
			if (reason === undefined) return entity;
			if (keeps === 'unread' && !scanner.options.readEntity)
				return kept(`is external, and ${reason}`);
			throw refuse(`is external, and ${reason}`);
		}

		if (this.unreadDoctype === undefined || scanner.isStandalone) {
			if (this.mayLackDeclarations && mayKeep && !scanner.isStandalone)
				return kept('its DTD does not declare');
			const numeric = Array.from(standardEntity(name) ?? '', (one) => one.codePointAt(0) as number);
			const cure = numeric.map((code) => `&#x${hex(code)};`).join('');
			const advice = cure ? `write it as ${cure}` : 'if "&" is meant, write it as &amp;';
			scanner.fail(`the entity ${reference} is not declared; ${advice}`, start);
		}
		const known = keeps === 'unread' ? undefined : standardEntity(name);
		if (known !== undefined) {
			scanner.options.noteGuess?.(name, known, this.unreadDoctype ?? '');
			return known;
		}
		const table = hasStandardEntities()
			? ''
			: "; for those of HTML, MathML and ISO, import 'fontoxpath-serialize/entities'";
		const reason = `only its external DTD can declare, and that ${this.unreadReason}${table}`;
		if (keeps !== undefined) return kept(reason);
		throw refuse(reason);
	}

	/** After the opening quotation mark. */
	attributeValue(mark: string, mayKeep: boolean): string {
		const { scanner } = this;
		const level = scanner.frames.length;
		let value = '';
		let sections: Section[] | undefined;
		let sectionStart = 0;
		const endSection = (): void => {
			sections?.push({ isCdata: false, data: value.slice(sectionStart) });
			sectionStart = value.length;
		};
		for (;;) {
			const [plain] = scanner.match(PLAIN_VALUE) as RegExpExecArray;
			value += scanner.normalized(plain).replace(/[\t\n\r]/g, ' ');
			const next = scanner.text[scanner.position];
			const isInEntity = scanner.frames.length > level;
			if (next === '&') {
				const found = this.resolve(true, mayKeep);
				if (typeof found === 'string') value += found;
				else if ('reference' in found) scanner.enter(found, 0);
				else {
					sections ??= [];
					endSection();
					sections.push(found);
				}
			} else if (next === '<') {
				scanner.fail(
					`an attribute cannot contain "<"; write it as &lt;, or close the value by ${mark}`,
				);
			} else if (next === undefined) {
				if (!isInEntity) scanner.expected(`the closing ${mark}`);
				scanner.leave();
			} else {
				scanner.position++;
				if (next === mark && !isInEntity) break;
				value += next;
			}
		}
		endSection();
		this.sections = sections;
		return value;
	}

	/** 4.1, Entity Declared: it does not hold for a reference within the DTD's own entities. */
	private get mustBeDeclaredHere(): boolean {
		const { isStandalone, frames } = this.scanner;
		return isStandalone && !frames[0]?.entity.reference.startsWith('%');
	}
}

/** 3.3.3, for an attribute of another type than CDATA. */
export function withSingleSpaces(value: string): string {
	return value.replace(/^ +| +$/g, '').replace(/ {2,}/g, ' ');
}
