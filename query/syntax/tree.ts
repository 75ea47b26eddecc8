// The syntax tree. Names are as they were written; `at` is an offset in the module's text.

import type { Atomic } from '../../src/model/items.js';

export interface QName {
	readonly prefix: string;
	readonly localName: string;
	/** Set for a name written `Q{uri}local`. */
	readonly uri?: string;
	readonly at: number;
}

export type NodeKind =
	| 'node'
	| 'document-node'
	| 'element'
	| 'attribute'
	| 'text'
	| 'comment'
	| 'processing-instruction'
	| 'namespace-node';

/** `Name` is the form that names have: as written, or resolved. */
export interface KindTest<Name = QName> {
	readonly kind: 'node';
	readonly nodeKind: NodeKind;
	readonly name?: Name;
	readonly annotation?: Name;
	/** Of a document test. */
	readonly element?: KindTest<Name>;
	/** `schema-element` or `schema-attribute`. */
	readonly needsSchema?: boolean;
	/** `gnode()`, which JNodes pass too. */
	readonly isGeneric?: boolean;
}

export interface Annotation extends QName {
	readonly values?: readonly Expression[];
}

export interface Field<Name = QName> {
	readonly name: string;
	readonly type: SequenceType<Name> | undefined;
	readonly defaultValue?: Expression | undefined;
}

export interface RecordType<Name = QName> {
	readonly kind: 'record';
	/** Undefined for `record(*)`. */
	readonly fields?: readonly Field<Name>[];
	/** Of one that is declared, and so may hold itself. */
	readonly name?: string;
}

export interface JsonNodeTest<Name = QName> {
	readonly kind: 'jnode';
	/** A constant; empty for a root. Once it is resolved, its value. */
	readonly key?: (Name extends QName ? Expression : Atomic | null) | undefined;
	readonly value?: SequenceType<Name> | undefined;
}

export interface Signature<Name = QName> {
	readonly parameters: readonly SequenceType<Name>[];
	readonly returns: SequenceType<Name>;
}

export type ItemType<Name = QName> =
	| KindTest<Name>
	| { readonly kind: 'item' }
	| { readonly kind: 'atomic'; readonly name: Name }
	| { readonly kind: 'map'; readonly key?: ItemType<Name>; readonly value?: SequenceType<Name> }
	| { readonly kind: 'choice'; readonly options: readonly ItemType<Name>[] }
	| { readonly kind: 'enum'; readonly values: readonly string[] }
	| RecordType<Name>
	| JsonNodeTest<Name>
	| { readonly kind: 'array'; readonly value?: SequenceType<Name> }
	| {
			readonly kind: 'function';
			readonly signature?: Signature<Name>;
			readonly annotations?: readonly QName[];
	  };

export interface SequenceType<Name = QName> {
	/** Undefined for `empty-sequence()`. */
	readonly item: ItemType<Name> | undefined;
	readonly occurrence: '' | '?' | '*' | '+';
	/** As it was written, for messages. */
	readonly text: string;
}

/** A name test. Its prefix, its local name or both may be `*`. */
export type NodeTest =
	| KindTest
	| { readonly kind: 'name'; readonly name: QName }
	| { readonly kind: 'type'; readonly type: ItemType }
	| { readonly kind: 'union'; readonly tests: readonly NodeTest[] };

export interface Binding {
	readonly name: QName;
	readonly type: SequenceType | undefined;
}

export interface Parameter extends Binding {
	readonly defaultValue: Expression | undefined;
}

export interface WindowCondition {
	readonly variables: Partial<Record<'current' | 'at' | 'previous' | 'next', QName>>;
	readonly test: Expression;
}

export interface Collated {
	readonly collation: { readonly uri: string; readonly at: number } | undefined;
}

export interface OrderKey extends Collated {
	readonly key: Expression;
	readonly isDescending: boolean;
	readonly empty: 'greatest' | 'least' | undefined;
}

export interface GroupingKey extends Binding, Collated {
	readonly value: Expression | undefined;
}

type Variants<Table> = {
	[Kind in keyof Table]: Readonly<{ kind: Kind; at: number } & Table[Kind]>;
};

export type Clauses = Variants<{
	for: {
		/** Each takes an item, or in 4.0 the member of an array, or the key or value of an entry. */
		bindings: readonly (Binding & { readonly role: 'item' | 'member' | 'key' | 'value' })[];
		allowsEmpty: boolean;
		position: QName | undefined;
		source: Expression;
	};
	let: Binding & { value: Expression };
	window: Binding & {
		isSliding: boolean;
		source: Expression;
		start: WindowCondition;
		end: WindowCondition | undefined;
		needsEnd: boolean;
	};
	where: { test: Expression };
	while: { test: Expression };
	count: { name: QName };
	'group by': { keys: readonly GroupingKey[] };
	'order by': { keys: readonly OrderKey[] };
}>;

export type Clause = Clauses[keyof Clauses];

export interface Arguments {
	/** Undefined stands for a `?`. */
	readonly positional: readonly (Expression | undefined)[];
	readonly keywords: readonly { readonly name: QName; readonly value: Expression | undefined }[];
}

export interface DirectAttribute {
	readonly name: QName;
	readonly parts: readonly (string | Expression)[];
}

export interface DirectText {
	readonly kind: 'characters';
	readonly text: string;
	/** It is nothing but literal whitespace (XQuery, 3.9.1.4). */
	readonly isBoundary: boolean;
}

export interface TypeswitchCase {
	readonly name: QName | undefined;
	/** Empty for the default. */
	readonly types: readonly SequenceType[];
	readonly result: Expression;
}

export type Expressions = Variants<{
	literal: { type: 'string' | 'integer' | 'decimal' | 'double'; text: string };
	'name literal': { name: QName };
	variable: { name: QName };
	'context item': object;
	sequence: { items: readonly Expression[] };
	binary: { operator: string; left: Expression; right: Expression };
	unary: { operator: '+' | '-'; operand: Expression };
	if: { test: Expression; whenTrue: Expression; whenFalse: Expression };
	flwor: { clauses: readonly Clause[]; result: Expression };
	quantified: Binding & { quantifier: 'some' | 'every'; source: Expression; test: Expression };
	switch: {
		operand: Expression;
		cases: readonly { readonly values: readonly Expression[]; readonly result: Expression }[];
		otherwise: Expression;
	};
	typeswitch: { operand: Expression; cases: readonly TypeswitchCase[]; otherwise: TypeswitchCase };
	try: {
		body: Expression;
		catches: readonly { readonly names: readonly QName[]; readonly result: Expression }[];
	};
	finally: { body: Expression; last: Expression };
	/** The predicate that `axis::{keys}` stands for. */
	'key test': { keys: Expression };
	'instance of': { operand: Expression; type: SequenceType };
	'treat as': { operand: Expression; type: SequenceType };
	cast: { operand: Expression; type: SequenceType; isTest: boolean };
	path: { isRooted: boolean; steps: readonly Expression[] };
	step: { axis: string; test: NodeTest; predicates: readonly Expression[] };
	filter: { base: Expression; predicate: Expression };
	/** Without a key, it is the wildcard. */
	lookup: { base: Expression; key: Expression | undefined };
	call: { name: QName; args: Arguments };
	'dynamic call': { callee: Expression; args: Arguments; isUpdating?: boolean };
	'function reference': { name: QName; arity: number };
	function: {
		annotations: readonly Annotation[];
		/** Undefined for a focus function. */
		parameters: readonly Parameter[] | undefined;
		returns: SequenceType | undefined;
		body: Expression;
	};
	/** In 4.0 an entry without a value is an expression that gives maps. */
	map: { entries: readonly { readonly key: Expression; readonly value: Expression | undefined }[] };
	array: { isCurly: boolean; members: readonly Expression[] };
	template: { parts: readonly (string | Expression)[] };
	'direct element': {
		name: QName;
		attributes: readonly DirectAttribute[];
		content: readonly (Expression | DirectText)[];
	};
	'computed node': {
		nodeKind: Exclude<NodeKind, 'node'>;
		name: QName | Expression | undefined;
		content: Expression;
	};
	pragma: { names: readonly QName[]; body: Expression | undefined };
	/** The action is such as `delete`, `replace value of` or `insert as first into`. */
	update: { action: string; target: Expression; source: Expression | undefined };
	copy: {
		copies: readonly { readonly name: QName; readonly source: Expression }[];
		modification: Expression;
		result: Expression;
	};
}>;

export type Expression = Expressions[keyof Expressions];

export interface Initialized {
	readonly type: SequenceType | undefined;
	readonly isExternal: boolean;
	readonly value: Expression | undefined;
}

export type Declarations = Variants<{
	/** Such as `boundary-space`, with the words or the URI that follow. */
	setter: { name: string; value: string; isFixed: boolean };
	namespace: { prefix: string; uri: string };
	'decimal format': { name: QName | undefined; properties: readonly (readonly [string, string])[] };
	import: { prefix: string | undefined; uri: string; locations: readonly string[] };
	option: { name: QName; value: string };
	'context item': Initialized & { isValue: boolean };
	type: { annotations: readonly Annotation[]; name: QName; type: ItemType; isRecord: boolean };
	variable: Initialized & { annotations: readonly QName[]; name: QName };
	function: {
		annotations: readonly Annotation[];
		name: QName;
		parameters: readonly Parameter[];
		returns: SequenceType | undefined;
		/** Undefined if it is external. */
		body: Expression | undefined;
		/** It comes with a record type, and has the name of that. */
		isConstructor?: boolean;
	};
}>;

export type Declaration = Declarations[keyof Declarations];

export interface ModuleTree {
	readonly source: Source;
	readonly isDraft: boolean;
	/** Of a library module. */
	readonly target: Declarations['namespace'] | undefined;
	readonly declarations: readonly Declaration[];
	/** Of a main module. */
	readonly body: Expression | undefined;
}

export interface Source {
	readonly text: string;
	/** Of an imported module. */
	readonly uri: string | undefined;
}
