// XQuery, 3.9.1.

import type { XQueryX } from '../../engine/xqueryx.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { isReserved } from '../../src/model/names.js';
import { createElement } from '../nodes/constructed.js';
import { attributeText, ContentBuilder } from '../nodes/content.js';
import { attributeValue, checkAttributeName } from '../nodes/names.js';
import type { DirectAttribute, Expressions } from '../syntax/tree.js';
import { copyModeOf, finishParent, nodeSequence } from './constructors.js';
import type { Scope } from './scope.js';

const AS_IT_IS = { preserves: true, inherits: true };

function declaredPrefix({ name }: DirectAttribute): string | undefined {
	if (name.prefix === 'xmlns') return name.localName;
	return name.prefix === '' && name.localName === 'xmlns' ? '' : undefined;
}

/** The scope within an element, with the namespaces that its attributes declare (3.9.1.2). */
function declareNamespaces(attributes: readonly DirectAttribute[], scope: Scope): Scope {
	const own = new Map<string, string>();
	for (const attribute of attributes) {
		const prefix = declaredPrefix(attribute);
		if (prefix === undefined) continue;
		const { parts, name } = attribute;
		const refuse = (code: string, problem: string): Error =>
			scope.error(code, `this namespace declaration ${problem}`, name.at);
		if (parts.some((part) => typeof part !== 'string'))
			throw refuse('XQST0022', 'must be a constant');
		const uri = collapseWhitespace(parts.join(''));
		if (own.has(prefix)) throw refuse('XQST0071', 'repeats a prefix');
		if (isReserved(prefix, uri))
			throw refuse('XQST0070', 'uses a prefix or namespace that XML reserves');
		own.set(prefix, uri);
	}
	if (own.size === 0) return scope;
	const { statics } = scope;
	return scope.with({
		declared: new Map([...scope.declared, ...own]),
		statics: {
			...statics,
			resolvePrefix(prefix) {
				const uri = own.get(prefix) ?? statics.resolvePrefix(prefix);
				// As in XML 1.1, an empty value takes a prefix out of scope.
				return uri === '' && prefix !== '' ? undefined : uri;
			},
		},
	});
}

export function lowerDirectElement(
	expression: Expressions['direct element'],
	outer: Scope,
): XQueryX {
	const scope = declareNamespaces(expression.attributes, outer);
	const name = scope.resolveElement(expression.name);
	const written = expression.attributes.filter(
		(attribute) => declaredPrefix(attribute) === undefined,
	);
	scope.requireDistinct(
		written.map((attribute) => attribute.name),
		'XQST0040',
		'attributes',
	);

	// Each part is constant text, or the number of its operand.
	const operands: XQueryX[] = [];
	const attributes = written.map((attribute) => ({
		name: checkAttributeName(scope.resolve(attribute.name)),
		parts: attribute.parts.map((part) =>
			typeof part === 'string' ? part : operands.push(scope.lower(part)) - 1,
		),
	}));
	const keepsSpace = scope.module.setters.get('boundary-space') === 'preserve';
	const content = expression.content
		.filter((part) => keepsSpace || part.kind !== 'characters' || !part.isBoundary)
		.map((part) => {
			if (part.kind === 'characters') return part.text;
			// An element that is written directly inside another is no copy.
			const isNested = part.kind === 'direct element';
			return {
				operand: operands.push(scope.lower(part)) - 1,
				mode: isNested ? AS_IT_IS : copyModeOf(scope),
			};
		});

	return scope.operation(
		(run, sequences) => {
			const builder = new ContentBuilder(run, createElement(run, name), scope.declared);
			for (const attribute of attributes) {
				const texts = attribute.parts.map((part) =>
					typeof part === 'string' ? part : attributeText(run.items(sequences[part])),
				);
				builder.addAttribute(attribute.name, attributeValue(attribute.name, texts.join('')));
			}
			for (const part of content) {
				if (typeof part === 'string') builder.addText(part);
				else builder.add(run.items(sequences[part.operand]), part.mode);
			}
			return nodeSequence(run, finishParent(run, builder, scope));
		},
		...operands,
	);
}
