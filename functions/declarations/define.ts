// The one form in which a function of any layer is declared.

import type { NodeItem } from '../../src/model/items.js';
import { BUILT_IN_NAMESPACES, type ExpandedName } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { CallContext } from '../context/call-context.js';
import type { Arguments } from './argument-types.js';
import { parseSignature, type Signature } from './signature.js';

/** What does not follow from a signature. */
export interface Properties {
	/** Only if the defaults allow more calls than the specification does. */
	readonly arities?: readonly number[];
	/** By arity: a narrower type of the result. */
	readonly returns?: Readonly<Record<number, string>>;
	/** The arities that replace fontoxpath's own function; by default all. */
	readonly inEngine?: readonly number[];
	/** It goes before a function of the same name that the host registers. */
	readonly overridesHost?: true;
	/** Atomic arguments stay items, as an integer of any size must. */
	readonly keepsAtomics?: boolean;
	/** Each call must happen, once and in its order. */
	readonly hasEffect?: true;
	/** It asks the resolver, and so may have to wait. */
	readonly readsResources?: true;
	/** It calls the functions in its options. */
	readonly callsOptions?: true;
	/** It reads all of its first argument, so its result for a long one is worth keeping. */
	readonly aggregates?: true;
	readonly alwaysFails?: true;
	/** It is refused whatever its arguments are, so they are not converted. */
	readonly isUnsupported?: true;
}

/** Gets an argument for each parameter, converted to its type, and then the context. */
export type Runner = (...args: unknown[]) => Sequence | undefined;

export interface Body extends Properties {
	readonly run?: Runner;
}

/** Its text is parsed when it is first needed. */
export class Declaration<Own extends Body = Body> {
	/** With the usual prefix of its namespace, but for `fn`. */
	readonly name: string;
	private parsed: Signature | undefined = undefined;

	constructor(
		readonly text: string,
		readonly body: Own,
	) {
		this.name = text.slice(0, text.indexOf('('));
	}

	get expandedName(): ExpandedName {
		const [localName, prefix = 'fn'] = this.name.split(':').reverse();
		return { namespaceURI: BUILT_IN_NAMESPACES.get(prefix) as string, localName };
	}

	get signature(): Signature {
		this.parsed ??= parseSignature(this.text);
		return this.parsed;
	}

	/** A variadic function also has all that are higher. */
	get arities(): readonly number[] {
		const { parameters } = this.signature;
		const optional = parameters.filter(({ defaultValue }) => defaultValue !== undefined);
		const fewest = parameters.length - optional.length;
		return this.body.arities ?? [fewest, ...optional.map((_, index) => fewest + index + 1)];
	}
}

export function define<Text extends string, KeepsAtomics extends boolean = false>(
	text: Text,
	body: Properties & {
		readonly keepsAtomics?: KeepsAtomics;
		readonly run: (
			...args: [...Arguments<Text, { node: NodeItem; keepsAtomics: KeepsAtomics }>, CallContext]
		) => Sequence | undefined;
	},
): Declaration {
	return new Declaration(text, body as Body);
}
