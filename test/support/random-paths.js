// Random trees and paths, and a plain model of what the paths select.

import fc from 'fast-check';

/** Each node has its own number: an element in `n`, any other as its value. */
export const treeShape = fc.letrec((tie) => ({
	element: fc.record({
		name: fc.constantFrom('a', 'b', 'c'),
		hasKey: fc.boolean(),
		children: fc.oneof({ maxDepth: 4 }, fc.constant([]), {
			weight: 4,
			arbitrary: fc.array(
				fc.oneof({ weight: 3, arbitrary: tie('element') }, fc.constantFrom('text', 'comment')),
				{ maxLength: 4 },
			),
		}),
	}),
})).element;

/** Gives the XML, and all the nodes in document order. */
export function buildTree(shape) {
	const nodes = [];
	const add = (kind, name, parent) =>
		nodes[nodes.push({ kind, name, parent, id: nodes.length }) - 1];
	function write(part, parent) {
		if (part === 'comment') return `<!--${add(part, '', parent).id}-->`;
		if (part === 'text') {
			const last = nodes.at(-1);
			return last.kind === 'text' && last.parent === parent ? '' : String(add(part, '', parent).id);
		}
		const element = add('element', part.name, parent);
		const number = add('attribute', 'n', element).id;
		const key = part.hasKey ? ` k="${add('attribute', 'k', element).id}"` : '';
		const content = part.children.map((child) => write(child, element)).join('');
		return `<${part.name} n="${number}"${key}>${content}</${part.name}>`;
	}
	const xml = write(shape, add('document', '', undefined));
	return { xml, nodes };
}

/** The numbers of the nodes that a path gives. */
export const numbersOf = (
	path,
) => `string-join((${path}) ! (typeswitch (.) case document-node() return 0
	case element() return xs:integer(@n) - 1 default return .), ' ')`;

const isBelow = (node, above) =>
	node.parent !== undefined && (node.parent === above || isBelow(node.parent, above));
const isChild = ({ kind }) => kind !== 'attribute';
const areSiblings = (one, other) => isChild(one) && isChild(other) && one.parent === other.parent;

/** Whether `node` is on the axis from `start`. */
const AXES = {
	self: (node, start) => node === start,
	child: (node, start) => isChild(node) && node.parent === start,
	attribute: (node, start) => !isChild(node) && node.parent === start,
	descendant: (node, start) => isChild(node) && isBelow(node, start),
	'descendant-or-self': (node, start) => node === start || AXES.descendant(node, start),
	parent: (node, start) => start.parent === node,
	ancestor: (node, start) => isBelow(start, node),
	'ancestor-or-self': (node, start) => node === start || isBelow(start, node),
	'following-sibling': (node, start) => areSiblings(node, start) && node.id > start.id,
	'preceding-sibling': (node, start) => areSiblings(node, start) && node.id < start.id,
	following: (node, start) => isChild(node) && node.id > start.id && !isBelow(node, start),
	preceding: (node, start) => isChild(node) && node.id < start.id && !isBelow(start, node),
};

function passes(node, test, axis) {
	if (test.endsWith('()')) return test === 'node()' || test === `${node.kind}()`;
	return (
		node.kind === (axis === 'attribute' ? 'attribute' : 'element') &&
		(test === '*' || test === node.name)
	);
}

const POSITIONS = {
	1: (position) => position === 1,
	2: (position) => position === 2,
	'last()': (position, size) => position === size,
	'last() - 1': (position, size) => position === size - 1,
	'position() > 1 and position() < last()': (position, size) => position > 1 && position < size,
	'3 >= position()': (position) => position <= 3,
	'position() = 2 to 3': (position) => position === 2 || position === 3,
	'position() mod 2 = 0': (position) => position % 2 === 0,
};

const filter = (nodes, predicates, all) =>
	predicates.reduce(
		(kept, { holds }) => kept.filter((node, at) => holds(node, at + 1, kept.length, all)),
		nodes,
	);
const bracketed = (predicates) => predicates.map(({ text }) => `[${text}]`).join('');
const inOrder = (nodes, all) => all.filter((node) => nodes.includes(node));

function step([axis, test, predicates]) {
	return {
		text: `${axis}::${test}${bracketed(predicates)}`,
		select(start, all) {
			const found = all.filter((node) => AXES[axis](node, start) && passes(node, test, axis));
			return inOrder(
				filter(/^(?:ancestor|preceding)/.test(axis) ? found.reverse() : found, predicates, all),
				all,
			);
		},
	};
}

function slash([left, separator, right]) {
	const below = step(['descendant-or-self', 'node()', []]);
	const then = (nodes, next, all) =>
		inOrder(
			nodes.flatMap((node) => next.select(node, all)),
			all,
		);
	return {
		text: left.text + separator + right.text,
		select(start, all) {
			const nodes = left.select(start, all);
			return then(separator === '//' ? then(nodes, below, all) : nodes, right, all);
		},
	};
}

const SETS = {
	union: (one, other) => one || other,
	intersect: (one, other) => one && other,
	except: (one, other) => one && !other,
};

function combination([left, operator, right, predicates]) {
	return {
		text: `(${left.text} ${operator} ${right.text})${bracketed(predicates)}`,
		select(start, all) {
			const [one, other] = [left.select(start, all), right.select(start, all)];
			return filter(
				all.filter((node) => SETS[operator](one.includes(node), other.includes(node))),
				predicates,
				all,
			);
		},
	};
}

const EVERYTHING = { text: '.', select: (start) => [start] };

const parts = fc.letrec((tie) => ({
	predicate: fc.oneof(
		{ maxDepth: 2 },
		fc
			.constantFrom(...Object.entries(POSITIONS))
			.map(([text, holds]) => ({ text, holds: (_, ...counts) => holds(...counts) })),
		fc.tuple(tie('step'), fc.boolean()).map(([inner, isWanted]) => ({
			text: isWanted ? inner.text : `not(${inner.text})`,
			holds: (node, _position, _size, all) => inner.select(node, all).length > 0 === isWanted,
		})),
	),
	predicates: fc.oneof(
		{ weight: 2, arbitrary: fc.constant([]) },
		fc.array(tie('predicate'), { minLength: 1, maxLength: 2 }),
	),
	step: fc
		.tuple(
			fc.constantFrom('child', 'child', ...Object.keys(AXES)),
			fc.constantFrom('node()', 'node()', '*', '*', '*', 'a', 'b', 'text()', 'comment()'),
			tie('predicates'),
		)
		.map(step),
	path: fc.oneof(
		{ maxDepth: 3 },
		fc.tuple(fc.constant(EVERYTHING), fc.constant('//'), tie('step')).map(slash),
		{
			weight: 2,
			arbitrary: fc.tuple(tie('path'), fc.constantFrom('/', '/', '//'), tie('step')).map(slash),
		},
		fc
			.tuple(tie('path'), fc.constantFrom(...Object.keys(SETS)), tie('path'), tie('predicates'))
			.map(combination),
	),
}));

export const path = parts.path;
