// XQuery, 3.9.1.

import { collapseWhitespace } from '../../src/model/characters.js';
import { isReserved } from '../../src/model/names.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { createNode } from '../nodes/building.js';
import { attributeText, ContentBuilder } from '../nodes/content.js';
import { attributeValue, checkName } from '../nodes/names.js';
import { constant, type Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { copyModeOf } from '../plans/updater.js';
import type { Frame } from '../runtime/run.js';
import type { DirectAttribute, Expressions } from '../syntax/tree.js';
import { type Content, parentConstructor } from './constructors.js';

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
			resolvePrefix(prefix, ofRun) {
				const uri = own.get(prefix) ?? statics.resolvePrefix(prefix, ofRun);
				// As in XML 1.1, an empty value takes a prefix out of scope.
				return uri === '' && prefix !== '' ? undefined : uri;
			},
		},
	});
}

export function compileDirectElement(
	expression: Expressions['direct element'],
	outer: Scope,
): Plan {
	const scope = declareNamespaces(expression.attributes, outer);
	const site = scope.site(expression.at);
	const name = scope.resolveElement(expression.name);
	if (name.namespaceURI === '' && !scope.declared.has(''))
		scope.linker.names.made.add(name.localName);
	const written = expression.attributes.filter(
		(attribute) => declaredPrefix(attribute) === undefined,
	);
	scope.requireDistinct(
		written.map((attribute) => attribute.name),
		'XQST0040',
		'attributes',
	);
	const attributes = written.map((attribute) => ({
		name: site.guard(() => checkName(ATTRIBUTE_NODE, scope.resolve(attribute.name)))(),
		parts: attribute.parts.map((part) =>
			typeof part === 'string' ? constant(part) : scope.compile(part),
		),
	}));
	const keepsSpace = scope.module.setters.get('boundary-space') === 'preserve';
	const content = expression.content
		.filter((part) => keepsSpace || part.kind !== 'characters' || !part.isBoundary)
		.map((part): Content => {
			if (part.kind === 'characters') return part.text;
			const mode = part.kind === 'direct element' ? undefined : copyModeOf(scope);
			return { evaluate: scope.compile(part).evaluate, mode };
		});

	const start = (frame: Frame, owner: number): ContentBuilder => {
		const builder = new ContentBuilder(createNode(ELEMENT_NODE, name), owner);
		for (const attribute of attributes) {
			let text = '';
			for (const part of attribute.parts) text += attributeText(part.evaluate(frame));
			builder.addAttribute(attribute.name, attributeValue(attribute.name, text));
		}
		return builder;
	};
	return parentConstructor(start, content, scope, site);
}
