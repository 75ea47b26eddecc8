// What a parsed file had that its nodes do not show. The keys are shared by copies of the package.

const SECTIONS = Symbol.for('fontoxpath-serialize.sections');
const SOURCE = Symbol.for('fontoxpath-serialize.source');
const TYPES = Symbol.for('fontoxpath-serialize.attribute-types');
const LOCATION = Symbol.for('fontoxpath-serialize.location');
const ALL_CHILDREN = Symbol.for('fontoxpath-serialize.children');

export interface Location {
	readonly baseUri: string | undefined;
	readonly documentUri?: string;
}

export interface Section {
	readonly isCdata: boolean;
	readonly data: string;
	/** A reference to an entity that is not read, and the error for whoever needs its text. */
	readonly unread?: { readonly reference: string; error(): Error };
}

export interface DoctypeDeclaration {
	readonly name: string;
	readonly publicId: string;
	readonly systemId: string;
	readonly internalSubset: string;
	/** The whole declaration as its file spelt it, if it was read here. */
	readonly source: string | undefined;
	/** By the names of an element and its attribute, with a space between, if it was read here. */
	readonly attributeTypes?: ReadonlyMap<string, string> | undefined;
}

interface AnnotatedNode extends Partial<Omit<DoctypeDeclaration, 'source'>> {
	readonly nodeType: number;
	[LOCATION]?: Location;
	[ALL_CHILDREN]?: readonly AnnotatedNode[];
	[SECTIONS]?: readonly Section[];
	[SOURCE]?: string;
	[TYPES]?: DoctypeDeclaration['attributeTypes'];
}

export function keepSections(text: AnnotatedNode, sections: readonly Section[]): void {
	text[SECTIONS] = sections;
}

/** The stretches of CDATA and plain text that a text node was made of, if it still has `data`. */
export function sectionsOf(text: AnnotatedNode, data: string): readonly Section[] | undefined {
	const sections = text[SECTIONS];
	return sections?.map((section) => section.data).join('') === data ? sections : undefined;
}

export function keepDoctype(doctype: AnnotatedNode, declaration: DoctypeDeclaration): void {
	const { source, attributeTypes, internalSubset } = declaration;
	doctype[SOURCE] = source;
	doctype[TYPES] = attributeTypes;
	// Some DOMs have a getter of this name.
	Object.defineProperty(doctype, 'internalSubset', { value: internalSubset, configurable: true });
}

/** xmldom leaves the quotation marks around an identifier. */
function identifier(id: string | undefined): string {
	return (id ?? '').replace(/^(["'])(.*)\1$/s, '$2');
}

export function declarationOf(doctype: AnnotatedNode): DoctypeDeclaration {
	return {
		name: doctype.name ?? '',
		publicId: identifier(doctype.publicId),
		systemId: identifier(doctype.systemId),
		internalSubset: doctype.internalSubset ?? '',
		source: doctype[SOURCE],
		attributeTypes: doctype[TYPES],
	};
}

export function keepLocation(root: AnnotatedNode, location: Location): void {
	root[LOCATION] = location;
}

export function locationOf(root: AnnotatedNode): Location | undefined {
	return root[LOCATION];
}

/** Takes the doctype out of a slimdom document's `childNodes`, but not out of `allChildrenOf`. */
export function hideDoctype(root: AnnotatedNode): void {
	const document = root as AnnotatedNode & { doctype?: unknown; childNodes: AnnotatedNode[] };
	if (!document.doctype) return;
	document[ALL_CHILDREN] = document.childNodes;
	document.childNodes = document.childNodes.filter((child) => child !== document.doctype);
}

export function allChildrenOf(document: AnnotatedNode): readonly AnnotatedNode[] | undefined {
	return document[ALL_CHILDREN];
}

export function copySourceForm(original: AnnotatedNode, copy: AnnotatedNode): void {
	if (original[SECTIONS]) copy[SECTIONS] = original[SECTIONS];
	if (original[LOCATION]) copy[LOCATION] = original[LOCATION];
	if (original[SOURCE] || original.internalSubset) keepDoctype(copy, declarationOf(original));
}
