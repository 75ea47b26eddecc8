// What `conversion.ts` makes of each type, so that the compiler checks a function against its signature.

import type { ArrayItem, Atomic, Item, MapItem } from '../../src/model/items.js';
import type { Callable } from '../../src/model/lookup.js';
import type { Sequence } from '../../src/model/sequences.js';

interface Primitives {
	'xs:string': string;
	'xs:boolean': boolean;
	'xs:double': number;
	'xs:integer': number;
}

/** What differs from one declaration to the next. */
export interface Kinds {
	readonly node: unknown;
	readonly keepsAtomics: boolean;
}

type One<Name, Of extends Kinds> = Name extends `xs:${infer _}`
	? [Name, Of['keepsAtomics']] extends [keyof Primitives, false]
		? Primitives[Name & keyof Primitives]
		: Atomic
	: Name extends `enum(${infer _})`
		? string
		: Name extends `fn:${infer _}`
			? MapItem
			: Name extends `${'node' | 'element' | 'document-node'}(${'' | '*'})`
				? Of['node']
				: Name extends `${'map' | 'record'}(${infer _})`
					? MapItem
					: Name extends `array(${infer _})`
						? ArrayItem
						: Name extends 'function(*)'
							? Callable
							: Name extends `(function(${infer Rest})`
								? Converted<`function(${Rest}`, Of>
								: Item;

export type Converted<Type, Of extends Kinds> = Type extends 'item()*'
	? Sequence
	: Type extends `function(${infer _}) as ${infer Result}`
		? (...args: Sequence[]) => Converted<Result, Of>
		: Type extends `${infer Name}?`
			? One<Name, Of> | undefined
			: Type extends `${infer Name}${'*' | '+'}`
				? readonly One<Name, Of>[]
				: One<Type, Of>;

type Argument<Text, Of extends Kinds> = Text extends `${infer Type} := ${infer Default}`
	? Converted<Type, Of> | (Default extends '()' ? undefined : never)
	: Converted<Text, Of>;

/** Without the `) as …` that ends a signature. */
type LastParameter<
	Text,
	Before extends string = '',
> = Text extends `${infer Head}) as ${infer Rest}`
	? Rest extends `${infer _}) as ${infer _}`
		? LastParameter<Rest, `${Before}${Head}) as `>
		: `${Before}${Head}`
	: never;

type WithoutComma<Text> = Text extends `${infer Rest}${' ' | '\t' | '\n' | ','}`
	? WithoutComma<Rest>
	: Text;

type ListFrom<Text, Of extends Kinds> = Text extends `${infer Type}$${infer _} as ${infer Rest}`
	? [Argument<WithoutComma<Type>, Of>, ...ListFrom<Rest, Of>]
	: [Argument<LastParameter<Text>, Of>];

export type Arguments<
	Text,
	Of extends Kinds,
> = Text extends `${infer _}$${infer _} as ${infer Rest}` ? ListFrom<Rest, Of> : [];
