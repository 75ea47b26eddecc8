// Calls and inline functions.

import type { Scanner } from './scanner.js';
import type { Arguments, Expression, Parameter, QName } from './tree.js';
import { parseAnnotations, parseBinding, parseTypeDeclaration } from './types.js';

/** XQuery, A.3. */
const RESERVED_NAMES = new Set(
	`array attribute comment document-node element empty-sequence function if item map namespace-node
	node processing-instruction schema-attribute schema-element switch text typeswitch`.split(/\s+/),
);

const DRAFT_RESERVED_NAMES = new Set(
	[...RESERVED_NAMES, 'fn', 'gnode', 'jnode'].filter(
		(name) => !/^(?:array|map|item|empty-sequence)$/.test(name),
	),
);

export function parseFunctionName(scanner: Scanner): QName {
	const word = scanner.peekName() ?? '';
	if ((scanner.isDraft ? DRAFT_RESERVED_NAMES : RESERVED_NAMES).has(word))
		throw scanner.error(`"${word}" is out of place, and no function can have that name`);
	return scanner.name();
}

function parseArgument(scanner: Scanner): Expression | undefined {
	const isPlaceholder = scanner.sees('?', ',') || scanner.sees('?', ')');
	return isPlaceholder && scanner.take('?') ? undefined : scanner.single();
}

/** `leading` are the arguments that an arrow supplies. */
export function parseArguments(scanner: Scanner, ...leading: Expression[]): Arguments {
	const positional: (Expression | undefined)[] = leading;
	const keywords: Arguments['keywords'][number][] = [];
	scanner.expect('(');
	scanner.listUntil(')', () => {
		const isKeyword =
			scanner.peekName() && scanner.lookAhead(() => scanner.name() && scanner.take(':='));
		if (!isKeyword && keywords.length === 0) return positional.push(parseArgument(scanner));
		scanner.requireDraft('keyword arguments', scanner.here());
		const name = scanner.name();
		scanner.expect(':=');
		return keywords.push({ name, value: parseArgument(scanner) });
	});
	return { positional, keywords };
}

export function parseParameters(scanner: Scanner, mayHaveDefaults: boolean): Parameter[] {
	scanner.expect('(');
	let hasDefaults = false;
	return scanner.listUntil(')', () => {
		const binding = parseBinding(scanner);
		const at = scanner.here();
		if (hasDefaults && !scanner.sees(':='))
			throw scanner.error(
				'this parameter needs a default, as the one before has one',
				at,
				'XQST0148',
			);
		if (!mayHaveDefaults || !scanner.take(':=')) return { ...binding, defaultValue: undefined };
		scanner.requireDraft('default values', at);
		hasDefaults = true;
		return { ...binding, defaultValue: scanner.single() };
	});
}

export function seesInlineFunction(scanner: Scanner): boolean {
	const word = scanner.peekName();
	if (word !== 'function' && word !== 'fn') return scanner.sees('%');
	// Under 3.1, fn(…) is a call.
	return (
		scanner.sees(word, '{') || (scanner.sees(word, '(') && (word === 'function' || scanner.isDraft))
	);
}

export function parseInlineFunction(scanner: Scanner): Expression {
	const at = scanner.here();
	const annotations = parseAnnotations(scanner);
	if (scanner.expectOneOf('function', 'fn') === 'fn') scanner.requireDraft('"fn" keyword', at);
	const isFocusFunction = scanner.sees('{');
	if (isFocusFunction) scanner.requireDraft('focus functions', at);
	const parameters = isFocusFunction ? undefined : parseParameters(scanner, false);
	const returns = parseTypeDeclaration(scanner);
	return { kind: 'function', annotations, parameters, returns, body: scanner.enclosed(), at };
}
