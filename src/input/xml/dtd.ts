// The document type declaration (2.8), and the declarations in its subsets (3.2 to 4.7).

import { NAME_CHARACTERS } from '../../model/names.js';
import type { DoctypeDeclaration } from '../../model/source-form.js';
import { type Entities, withSingleSpaces } from './entities.js';
import type { Entity, XmlScanner } from './scanner.js';
import type { WrittenName } from './written-names.js';

export interface AttributeList {
	readonly types: Map<WrittenName, string>;
	readonly defaults: [WrittenName, string][];
}

interface ExternalId {
	readonly publicId?: string;
	readonly systemId?: string;
}

const ATTRIBUTE_TYPE = /CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y;
const NAME_TOKEN = new RegExp(`[:${NAME_CHARACTERS}]+`, 'uy');
const NOT_IN_PUBLIC_ID = /[^ \r\n\w'()+,./:=?;!*#@$%-]/;
const OCCURRENCE = /[?*+]/y;
const WITHIN_DECLARATION = -1;

export class DtdReader {
	readonly attributeLists = new Map<WrittenName, AttributeList>();
	private readonly parameters = new Map<string, Entity>();
	private head = '';

	constructor(
		private readonly scanner: XmlScanner,
		private readonly entities: Entities,
	) {}

	/** After its `<!DOCTYPE`. */
	read(): DoctypeDeclaration {
		const { scanner } = this;
		const start = scanner.position - '<!DOCTYPE'.length;
		this.requireSpace();
		const name = scanner.qualifiedName().text;
		const { publicId = '', systemId } = (scanner.skipSpace() && this.externalId(false)) || {};
		scanner.skipSpace();
		this.head = scanner.text.slice(start, scanner.position);
		// A default in the internal subset may use an entity of the external one.
		const isUnread = systemId !== undefined && scanner.options.readEntity === undefined;
		const external: Entity = { reference: '%', systemId, uri: scanner.options.baseUri };
		if (isUnread) this.enter(external, 0);
		let internalSubset = '';
		if (scanner.take('[')) {
			const subsetStart = scanner.position;
			this.declarations(true);
			internalSubset = scanner.normalized(scanner.text.slice(subsetStart, scanner.position - 1));
			scanner.skipSpace();
		}
		scanner.expect('>');
		if (systemId !== undefined && !isUnread && this.enter(external, 0)) this.declarations(false);
		const source = scanner.normalized(scanner.text.slice(start, scanner.position));
		const attributeTypes = new Map<string, string>();
		for (const [element, { types }] of this.attributeLists) {
			for (const [{ text }, type] of types) attributeTypes.set(`${element.text} ${text}`, type);
		}
		return { name, publicId, systemId: systemId ?? '', internalSubset, source, attributeTypes };
	}

	private get isExternal(): boolean {
		return this.scanner.frames.some(({ entity }) => entity.systemId !== undefined);
	}

	/** One that cannot be had counts as unread. */
	private enter(entity: Entity | undefined, depth: number): boolean {
		this.entities.mayLackDeclarations = true;
		const reason = entity ? this.entities.load(entity) : 'lacks a parameter entity';
		if (reason === undefined) this.scanner.enter(entity as Entity, depth);
		else if (this.entities.unreadDoctype === undefined) {
			this.entities.unreadDoctype = this.head;
			this.entities.unreadReason = reason;
		}
		return reason === undefined;
	}

	private parameterReference(depth: number): void {
		const { scanner } = this;
		const start = scanner.position;
		const name = scanner.entityReference();
		const entity = this.parameters.get(name);
		if (depth === WITHIN_DECLARATION && !this.isExternal) {
			scanner.fail(`%${name}; cannot stand within a declaration of the internal subset`, start);
		}
		if (entity === undefined && scanner.isStandalone && scanner.frames.length === 0) {
			scanner.fail(`the parameter entity %${name}; is not declared`, start);
		}
		this.enter(entity, depth);
	}

	/** Within a declaration, a parameter entity starts and ends as a space does (4.4.8). */
	private skipSpace(): boolean {
		const { scanner } = this;
		for (let hasSpace = false; ; hasSpace = true) {
			if (scanner.skipSpace()) continue;
			const { text, position, frames } = scanner;
			if (position === text.length && frames.at(-1)?.depth === WITHIN_DECLARATION) scanner.leave();
			else if (text[position] === '%' && text[position + 1] > ' ' && text[position + 1] !== '%') {
				this.parameterReference(WITHIN_DECLARATION);
			} else return hasSpace;
		}
	}

	private requireSpace(): void {
		if (!this.skipSpace()) this.scanner.expected('a space');
	}

	/** Up to the `]` of the internal subset, or the end of the external one. */
	private declarations(isInternal: boolean): void {
		const { scanner } = this;
		const { frames } = scanner;
		let sections = 0;
		while (isInternal || frames.length > 0) {
			scanner.skipSpace();
			const start = scanner.position;
			const depth = frames.findLast((frame) => frame.depth !== WITHIN_DECLARATION)?.depth ?? 0;
			if (start === scanner.text.length && frames.length > 0) {
				const isWhole =
					frames[frames.length - 1].depth === WITHIN_DECLARATION || sections === depth;
				if (!isWhole) scanner.expected('"]]>"');
				scanner.leave();
			} else if (scanner.text[start] === '%') this.parameterReference(sections);
			else if (scanner.take('<!--')) scanner.comment();
			else if (scanner.take('<?')) scanner.instruction();
			else if (scanner.take('<![')) sections += Number(this.conditionalSection(start));
			else if (sections > depth && scanner.take(']]>')) sections--;
			else if (frames.length === 0 && scanner.take(']')) return;
			else this.declaration();
		}
	}

	/** 3.4. Says whether it is included; one that is ignored is passed. */
	private conditionalSection(start: number): boolean {
		const { scanner } = this;
		if (!this.isExternal) {
			const cause = 'only an external DTD can have a conditional section';
			const reference = scanner.frames.at(-1)?.entity.reference;
			scanner.fail(cause, start, reference && `has the parameter entity ${reference}`);
		}
		this.skipSpace();
		const isIncluded = scanner.take('INCLUDE');
		if (!isIncluded && !scanner.take('IGNORE')) scanner.expected('INCLUDE or IGNORE');
		this.skipSpace();
		scanner.expect('[');
		for (let open = Number(!isIncluded); open > 0; ) {
			const bracket = scanner.match(/<!\[|\]\]>/g)?.[0];
			if (bracket !== undefined) open += bracket === ']]>' ? -1 : 1;
			else if (scanner.frames.at(-1)?.depth === WITHIN_DECLARATION) scanner.leave();
			else scanner.fail('the conditional section is not closed by ]]>');
		}
		return isIncluded;
	}

	private declaration(): void {
		const { scanner } = this;
		const uri = scanner.frames.findLast(({ entity }) => entity.systemId !== undefined)?.entity.uri;
		const [, keyword] =
			scanner.match(/<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/y) ?? scanner.expected('a declaration');
		this.requireSpace();
		if (keyword === 'ENTITY') this.entity(uri ?? scanner.options.baseUri);
		else if (keyword === 'ATTLIST') this.attributeList();
		else {
			const isElement = keyword === 'ELEMENT';
			if (isElement) scanner.qualifiedName();
			else scanner.plainName();
			this.requireSpace();
			if (isElement) this.contentModel();
			else if (!this.externalId(true)) scanner.expected('SYSTEM or PUBLIC');
		}
		this.skipSpace();
		scanner.expect('>');
	}

	/** 3.2. Nothing is validated, so it is only checked. */
	private contentModel(): void {
		const { scanner } = this;
		if (scanner.take('EMPTY') || scanner.take('ANY')) return;
		scanner.expect('(');
		this.skipSpace();
		if (scanner.take('#PCDATA')) {
			const count = this.alternatives(() => scanner.qualifiedName());
			if (!scanner.take('*') && count > 0) scanner.expected('"*"');
			return;
		}
		// The separator of each open group, once it is known.
		const groups = [''];
		while (groups.length > 0) {
			for (this.skipSpace(); scanner.take('('); this.skipSpace()) groups.push('');
			scanner.qualifiedName();
			for (scanner.match(OCCURRENCE); groups.length > 0; scanner.match(OCCURRENCE)) {
				this.skipSpace();
				const known = groups.pop() as string;
				if (scanner.take(')')) continue;
				const separator = [...(known || '|,')].find((one) => scanner.take(one));
				groups.push(separator ?? scanner.expected(`"${known || ','}" or ")"`));
				break;
			}
		}
	}

	/** Reads `| a | b)`, and gives how many there are. */
	private alternatives(readOne: () => unknown): number {
		for (let count = 0; ; count++) {
			this.skipSpace();
			if (this.scanner.take(')')) return count;
			this.scanner.expect('|');
			this.skipSpace();
			readOne();
		}
	}

	/** 3.3. */
	private attributeList(): void {
		const { scanner } = this;
		const element = scanner.qualifiedName();
		const list: AttributeList = this.attributeLists.get(element) ?? {
			types: new Map(),
			defaults: [],
		};
		this.attributeLists.set(element, list);
		while (this.skipSpace() && scanner.text[scanner.position] !== '>') {
			const name = scanner.qualifiedName();
			this.requireSpace();
			const type = scanner.match(ATTRIBUTE_TYPE)?.[0] ?? '';
			if (type === 'NOTATION') this.requireSpace();
			if (type === 'NOTATION' || type === '') {
				const readOne = (): unknown =>
					type ? scanner.plainName() : (scanner.match(NAME_TOKEN) ?? scanner.expected('a name'));
				if (!scanner.take('(')) scanner.expected(type ? '"("' : 'the type of the attribute');
				this.skipSpace();
				readOne();
				this.alternatives(readOne);
			}
			this.requireSpace();
			let value: string | undefined;
			if (!scanner.take('#REQUIRED') && !scanner.take('#IMPLIED')) {
				if (scanner.take('#FIXED')) this.requireSpace();
				value = this.entities.attributeValue(scanner.openingQuote(), true);
			}
			if (list.types.has(name)) continue;
			list.types.set(name, type);
			if (value === undefined) continue;
			const unread = this.entities.sections?.find((section) => section.unread)?.unread;
			if (unread && scanner.options.keeps !== 'unread') throw unread.error();
			if (!unread) list.defaults.push([name, type === 'CDATA' ? value : withSingleSpaces(value)]);
		}
	}

	/** 4.2. */
	private entity(uri: string | undefined): void {
		const { scanner } = this;
		const isParameter = scanner.take('%');
		if (isParameter) this.requireSpace();
		const name = scanner.plainName();
		this.requireSpace();
		const offset = scanner.offsetOf(scanner.position + 1);
		const { systemId } = this.externalId(false) ?? {};
		const text = systemId === undefined ? this.entityValue() : undefined;
		const isUnparsed =
			text === undefined && !isParameter && this.skipSpace() && scanner.take('NDATA');
		if (isUnparsed) {
			this.requireSpace();
			scanner.plainName();
		}
		const declared = isParameter ? this.parameters : this.entities.general;
		if (declared.has(name)) return;
		const reference = `${isParameter ? '%' : '&'}${name};`;
		const isIndirect = scanner.frames.length > 0;
		declared.set(name, { reference, text, systemId, uri, isUnparsed, isIndirect, offset });
	}

	/** 4.5. */
	private entityValue(): string {
		const { scanner } = this;
		const mark = scanner.openingQuote();
		const level = scanner.frames.length;
		for (let value = ''; ; ) {
			value += scanner.normalized(scanner.match(/[^%&"']*/y)?.[0] ?? '');
			const next = scanner.text[scanner.position];
			const isInEntity = scanner.frames.length > level;
			if (next === '%') this.parameterReference(WITHIN_DECLARATION);
			else if (next === '&')
				value += scanner.characterReference() ?? `&${scanner.entityReference()};`;
			else if (next === undefined) {
				if (!isInEntity) scanner.expected(`the closing ${mark}`);
				scanner.leave();
			} else {
				scanner.position++;
				if (next === mark && !isInEntity) return value;
				value += next;
			}
		}
	}

	/** 4.2.2. Undefined if there is none here. A notation may have a public identifier alone. */
	private externalId(isOfNotation: boolean): ExternalId | undefined {
		const { scanner } = this;
		const literal = (): string =>
			scanner.until(scanner.openingQuote(), 'the identifier', scanner.position - 1);
		const keyword = scanner.match(/SYSTEM|PUBLIC/y)?.[0];
		if (keyword === undefined) return undefined;
		this.requireSpace();
		if (keyword === 'SYSTEM') return { systemId: literal() };
		const start = scanner.position;
		const publicId = literal();
		const wrong = NOT_IN_PUBLIC_ID.exec(publicId)?.[0];
		if (wrong !== undefined) scanner.fail(`a public identifier cannot contain ${wrong}`, start);
		const hasSpace = this.skipSpace();
		if (isOfNotation && scanner.text[scanner.position] === '>') return { publicId };
		if (!hasSpace) scanner.expected('a space');
		return { publicId, systemId: literal() };
	}
}
