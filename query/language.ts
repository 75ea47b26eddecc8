// Each way in which the 4.0 draft gives the syntax of 3.1 another meaning. No other code asks for the version.

export interface Language {
	/** The draft's functions, and its forms of the older ones, go first. */
	readonly hasDraftLibrary: boolean;
	/** Values are cast, relabelled and rebuilt to fit a type, and a callback may take fewer arguments. */
	readonly coercesWidely: boolean;
	/** A variable's value is coerced to its type, and not only checked. */
	readonly coercesBindings: boolean;
	/** An empty argument for an optional parameter stands for its default. */
	readonly emptyMeansDefault: boolean;
	/** Values of every atomic type have an order, and numbers compare exactly. */
	readonly ordersAll: boolean;
	/** A path may start from maps and arrays. */
	readonly hasJsonPaths: boolean;
	/** A sequence may be called, be a predicate, a case of switch, an operand of `||` or the context value. */
	readonly takesSequences: boolean;
	/** A function that is declared without a prefix is in no namespace, and calls look there first. */
	readonly hasPlainFunctionNames: boolean;
	/** The default element namespace `##any` matches every namespace. */
	readonly hasAnyNamespace: boolean;
	/** A global variable is in scope in its own value. */
	readonly hasRecursiveVariables: boolean;
	/** A catch clause has `$err:map` and `$err:stack-trace`. */
	readonly hasErrorMap: boolean;
}

function language(isDraft: boolean): Language {
	return {
		hasDraftLibrary: isDraft,
		coercesWidely: isDraft,
		coercesBindings: isDraft,
		emptyMeansDefault: isDraft,
		ordersAll: isDraft,
		hasJsonPaths: isDraft,
		takesSequences: isDraft,
		hasPlainFunctionNames: isDraft,
		hasAnyNamespace: isDraft,
		hasRecursiveVariables: isDraft,
		hasErrorMap: isDraft,
	};
}

export const XQUERY_31 = language(false);
export const XQUERY_40 = language(true);

export const HOW_TO_USE_DRAFT =
	'set spec to 4.0 for that, or start the query with: xquery version "4.0";';
