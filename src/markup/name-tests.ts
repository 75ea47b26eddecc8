import { type Name, XHTML_NAMESPACE, XML_NAMESPACE } from '../model/names.js';
import type { StartTag } from './events.js';

export type NameTest = (name: Name) => boolean;

export function exactNameTest(names: readonly Name[]): NameTest {
	if (names.length === 0) return () => false;
	return ({ localName, namespaceURI }) =>
		names.some((name) => name.localName === localName && name.namespaceURI === namespaceURI);
}

/** Ignores case, and in HTML5 the XHTML namespace too (Serialization, 7.4.3). */
export function htmlNameTest(names: readonly Name[], html5: boolean): NameTest {
	const isHtml = (name: Name): boolean =>
		name.namespaceURI === '' || (html5 && name.namespaceURI === XHTML_NAMESPACE);
	const matchesExactly = exactNameTest(names);
	const htmlNames = new Set(names.filter(isHtml).map((name) => name.localName.toLowerCase()));
	if (htmlNames.size === 0) return matchesExactly;
	return (name) =>
		matchesExactly(name) || (isHtml(name) && htmlNames.has(name.localName.toLowerCase()));
}

/** The value of an attribute of an HTML element; `name` is in lower case. */
export function htmlAttribute(tag: StartTag, name: string): string | undefined {
	for (const { namespaceURI, localName, value } of tag.attributes) {
		const isMatch = localName.length === name.length && localName.toLowerCase() === name;
		if (isMatch && namespaceURI === '') return value;
	}
	return undefined;
}

/** `value` is that of an element's xml:space. */
export function isPreserving(value: string | null | undefined, inherited: boolean): boolean {
	return value?.trim() === 'preserve' || (inherited && value?.trim() !== 'default');
}

/** Whether xml:space asks to preserve whitespace in the element. */
export function preservesSpace(tag: StartTag, inherited: boolean): boolean {
	for (const { namespaceURI, localName, value } of tag.attributes) {
		if (localName === 'space' && namespaceURI === XML_NAMESPACE)
			return isPreserving(value, inherited);
	}
	return inherited;
}
