import fc from 'fast-check';
import { createSerializer, serialize, serializeToBytes } from 'fontoxpath-serialize';
import { parseFragment } from 'parse5';
import { Document, parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';

fc.configureGlobal({ seed: 20261220, numRuns: 400 });

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const pieces = (...units) =>
	fc.array(fc.constantFrom(...units), { maxLength: 5 }).map((all) => all.join(''));
const text = pieces(...'ab <>&"\'\t\n\r]é€¥日😀\x85\u2028\x7f', ']]>', '&amp;');
const namespace = fc.constantFrom(null, 'urn:a', 'urn:b');
const name = fc.tuple(namespace, fc.constantFrom('', 'p:', 'q:'), fc.constantFrom('a', 'b'));

const { element: xmlTree } = fc.letrec((tie) => ({
	element: fc.record({
		name,
		attributes: fc.array(fc.tuple(name, text), { maxLength: 3 }),
		declarations: fc.array(
			fc.tuple(fc.constantFrom('xmlns', 'xmlns:p'), fc.constantFrom('urn:a', 'urn:c')),
			{ maxLength: 1 },
		),
		children: fc.array(
			fc.oneof(
				{ maxDepth: 4 },
				text,
				fc.constantFrom(' ', { comment: 'c' }),
				tie('element'),
				tie('element'),
			),
			{ maxLength: 4 },
		),
	}),
}));

const qualified = ([uri, prefix, localName]) => [
	uri,
	uri === null ? localName : prefix + localName,
];

function build(tree, document = new Document()) {
	if (typeof tree === 'string') return document.createTextNode(tree);
	if (tree.comment) return document.createComment(tree.comment);
	const element = document.createElementNS(...qualified(tree.name));
	for (const [attribute, value] of tree.attributes) {
		element.setAttributeNS(...qualified(attribute), value);
	}
	for (const declaration of tree.declarations ?? []) element.setAttributeNS(XMLNS, ...declaration);
	element.append(...tree.children.map((child) => build(child, document)));
	return element;
}

/** A tree as plain data. `isIgnored` says of an element whether its text is to be left out. */
function shape(node, isIgnored = () => false) {
	if (node.nodeType !== 1) return [node.nodeName, node.data];
	node.normalize();
	const attributes = node.attributes.filter((one) => one.namespaceURI !== XMLNS);
	const ignoresText = isIgnored(node);
	return [
		node.namespaceURI,
		node.localName,
		attributes.map((one) => `${one.namespaceURI} ${one.localName} ${one.value}`).sort(),
		node.childNodes
			.filter((child) => !(ignoresText && child.nodeType === 3))
			.map((child) => shape(child, ignoresText ? isIgnored : undefined)),
	];
}

const parse = (xml) => parseXmlDocument(xml, { treatCDataAsText: true }).documentElement;

test('any tree parses back the same, under any encoding, CDATA and quoting', () => {
	const parameters = fc.record({
		encoding: fc.constantFrom(
			'UTF-8',
			'UTF-16',
			'UTF-16LE',
			'US-ASCII',
			'ISO-8859-1',
			'ISO-8859-15',
			'Shift_JIS',
			'EUC-KR',
			'GB18030',
		),
		'cdata-section-elements': fc.subarray(['a', 'Q{urn:a}a', 'Q{urn:b}b']),
		'single-quotes': fc.boolean(),
		'character-representation': fc.constantFrom('native', 'decimal', 'hex', 'entity'),
		'line-ending': fc.constantFrom('\n', '\r\n'),
	});
	fc.assert(
		fc.property(xmlTree, parameters, (tree, chosen) => {
			const element = build(tree);
			const label = chosen.encoding === 'UTF-16' ? 'UTF-16BE' : chosen.encoding;
			const xml = new TextDecoder(label, { fatal: true }).decode(serializeToBytes(element, chosen));
			expect(shape(parse(xml))).toEqual(shape(element));
		}),
	);
});

test('indenting changes only whitespace between elements, and is the same for pushed events', () => {
	const hasOnlyElements = (element) =>
		element.children.length > 0 &&
		element.childNodes.every((child) => child.nodeType !== 3 || /^[ \t\n\r]*$/.test(child.data));
	fc.assert(
		fc.property(xmlTree, fc.constantFrom(undefined, 20), (tree, lineLength) => {
			const element = build(tree);
			const parameters = { indent: true, 'line-length': lineLength };
			const xml = serialize(element, parameters);
			expect(shape(parse(xml), hasOnlyElements)).toEqual(shape(element, hasOnlyElements));

			let pushed = '';
			const receiver = createSerializer(parameters, {
				writeText: (piece) => {
					pushed += piece;
				},
			});
			receiver.startDocument();
			receiver.append(element);
			receiver.endDocument();
			expect(pushed).toBe(xml);
		}),
	);
});

const htmlElement = (names, children) =>
	fc.record({
		name: fc.constantFrom(...names).map((localName) => [null, '', localName]),
		attributes: fc.array(
			fc.tuple(fc.constantFrom([null, '', 'title'], [null, '', 'data-a']), text),
			{ maxLength: 2 },
		),
		children,
	});

// Only nestings that an HTML parser keeps as they are.
const { block: htmlTree } = fc.letrec((tie) => ({
	inline: fc.oneof(
		{ maxDepth: 3 },
		text,
		fc.constant('some more words here'),
		fc.constant({ comment: 'c' }),
		htmlElement(['br', 'img', 'wbr'], fc.constant([])),
		htmlElement(['textarea'], fc.array(text, { maxLength: 2 })),
		htmlElement(['script', 'style'], fc.array(pieces(...'a <>&"', '</b>'), { maxLength: 2 })),
		htmlElement(['span', 'q', 'x-y'], fc.array(tie('inline'), { maxLength: 3 })),
	),
	block: fc.oneof(
		{ maxDepth: 3 },
		htmlElement(['p', 'pre'], fc.array(tie('inline'), { maxLength: 3 })),
		htmlElement(
			['div', 'section'],
			fc.array(fc.oneof(tie('block'), tie('block'), tie('inline')), { maxLength: 4 }),
		),
	),
}));

function htmlShape(node) {
	if (node.childNodes === undefined) return [node.nodeName, node.value ?? node.data];
	const attributes = node.attrs.map((one) => `null ${one.name} ${one.value}`).sort();
	return [null, node.tagName, attributes, node.childNodes.map(htmlShape)];
}

test('parse5 reads HTML back to the same elements and text', () => {
	fc.assert(
		fc.property(
			htmlTree,
			fc.constantFrom('native', 'entity', 'hex'),
			fc.boolean(),
			(tree, representation, single) => {
				const element = build(tree);
				const html = serialize(element, {
					method: 'html',
					'character-representation': representation,
					'single-quotes': single,
				});
				expect(parseFragment(html).childNodes.map(htmlShape)).toEqual([shape(element)]);
			},
		),
	);
});

test('indenting HTML changes nothing that a browser shows', () => {
	function rendered(node) {
		if (node.childNodes === undefined) return node.value ?? '';
		const content = node.childNodes.map(rendered).join('');
		if (node.tagName === 'script' || node.tagName === 'style') return '';
		if (node.tagName === 'pre') return `¶${encodeURIComponent(content)}¶`;
		if (node.tagName === 'textarea') return `(${encodeURIComponent(content)})`;
		return ['p', 'div', 'section'].includes(node.tagName) ? `¶${content}¶` : `(${content})`;
	}
	const shown = (html) =>
		rendered(parseFragment(html))
			.replace(/[ \t\n\r]+/g, ' ')
			.replace(/ ?¶ ?/g, '¶');
	fc.assert(
		fc.property(htmlTree, fc.constantFrom(undefined, 12), (tree, lineLength) => {
			const element = build(tree);
			const indented = serialize(element, {
				method: 'html',
				indent: true,
				'line-length': lineLength,
			});
			expect(shown(indented)).toBe(shown(serialize(element, { method: 'html' })));
		}),
	);
});
