// Names as a document spells them. Each is checked and split once, and found again without a copy.

import { isNCName, NAME_CHARACTERS, NAME_START } from '../../model/names.js';
import { detached, type PooledName } from '../../model/tree-events.js';

export interface WrittenName {
	readonly text: string;
	readonly prefix: string;
	/** Empty if it is no qualified name. */
	readonly localName: string;
	/** Of an attribute that declares a namespace: the prefix that it binds. */
	readonly declares: string | undefined;
	/** What it has meant as the name of an element and of an attribute, and in which scope. */
	asElement: PooledName | undefined;
	elementScope: number;
	asAttribute: PooledName | undefined;
	attributeScope: number;
	/** The number of the last tag that had an attribute of this name. */
	lastTag: number;
}

const NAME = new RegExp(`[:${NAME_START}][:${NAME_CHARACTERS}]*`, 'uy');
const IS_IN_NAME = Uint8Array.from({ length: 0x80 }, (_, code) =>
	Number(/[\w:.-]/.test(String.fromCharCode(code))),
);
const CACHE_MASK = 0x1ff;

function split(text: string): WrittenName {
	const colon = text.indexOf(':');
	const prefix = text.slice(0, Math.max(colon, 0));
	const localName = text.slice(colon + 1);
	return {
		text,
		prefix,
		localName: colon < 0 || (colon > 0 && isNCName(localName)) ? localName : '',
		declares: prefix === 'xmlns' ? localName : text === 'xmlns' ? '' : undefined,
		asElement: undefined,
		elementScope: -1,
		asAttribute: undefined,
		attributeScope: -1,
		lastTag: -1,
	};
}

export function isAt(name: string, text: string, start: number): boolean {
	if (start + name.length > text.length) return false;
	for (let index = 0; index < name.length; index++) {
		if (name.charCodeAt(index) !== text.charCodeAt(start + index)) return false;
	}
	return true;
}

export class WrittenNames {
	readonly recent = new Array<WrittenName | undefined>(CACHE_MASK + 1);
	readonly all = new Map<string, WrittenName>();

	/** The name that starts at an index, if any does. */
	at(text: string, start: number): WrittenName | undefined {
		let hash = 0;
		let end = start;
		for (; end < text.length; end++) {
			const code = text.charCodeAt(end);
			if (code < 0x80 ? IS_IN_NAME[code] === 0 : code === 0x85 || code === 0x2028) break;
			hash = (hash * 31 + code) & 0xffffff;
		}
		const recent = this.recent[hash & CACHE_MASK];
		if (recent?.text.length === end - start && isAt(recent.text, text, start)) return recent;
		NAME.lastIndex = start;
		const spelling = NAME.exec(text)?.[0];
		if (spelling === undefined) return undefined;
		const name = this.all.get(spelling) ?? split(detached(spelling));
		this.all.set(name.text, name);
		this.recent[hash & CACHE_MASK] = name;
		return name;
	}
}
