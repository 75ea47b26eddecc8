import fc from 'fast-check';
import { serializeQuery } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { buildTree, numbersOf, path, treeShape } from '../support/random-paths.js';

const REBUILD = `declare function local:rebuild($node) { typeswitch ($node)
	case element() return element { name($node) } { $node/@*, $node/node() ! local:rebuild(.) }
	default return $node };`;

test.each([
	['parsed', () => '.'],
	['constructed', (xml) => `document { ${xml} }`],
	['copied', () => 'document { <w>{ * }</w>/* }'],
	['rebuilt', () => 'document { local:rebuild(*) }'],
	[
		'updated',
		() => 'copy $c := . modify (for $e in $c//* return replace node $e with $e) return $c',
	],
])('random paths over a %s tree select what a plain model does', (_name, source) => {
	const property = fc.property(treeShape, path, (shape, { text, select }) => {
		const { xml, nodes } = buildTree(shape);
		const query = `${REBUILD} (${source(xml)}) ! ${numbersOf(text)}`;
		const expected = select(nodes[0], nodes).map(({ id }) => id);
		expect(serializeQuery(query, { contextItem: parseXmlDocument(xml) })).toBe(expected.join(' '));
	});
	fc.assert(property, { seed: 16, numRuns: 500 });
});

test('deep nodes come in document order, before and after their tree is numbered or updated', () => {
	const query = `let $branch := string-join(((1 to 30) ! '<a>', (1 to 30) ! '</a>'))
		let $check := function($d) { deep-equal((reverse($d//a) | ()) ! path(), $d//a ! path()) }
		let $d := parse-xml('<r>' || string-join((1 to 9) ! $branch) || '</r>')
		return ($check($d), copy $c := $d modify (if ($check($c)) then insert node $d/r/a as first into $c/r else ())
			return ($check($c), count($c//a)))`;
	expect(serializeQuery(query)).toBe('true true 540');
});

test.each(['3.1', '4.0'])('under %s, "//" walks a DOM as the descendant axis does', (spec) => {
	const stepsOf = (path) => {
		let count = 0;
		const domFacade = {
			getChildNodes: (node) => ++count && node.childNodes,
			getParentNode: (node) => ++count && node.parentNode,
			getAllAttributes: (node) => node.attributes,
			getData: (node) => node.data,
		};
		const contextItem = parseXmlDocument(`<r>${'<a>b</a>'.repeat(50)}</r>`);
		expect(serializeQuery(`count(${path})`, { contextItem, domFacade, spec })).toBe('50');
		return count;
	};
	expect(stepsOf('//a')).toBe(stepsOf('/descendant::a'));
});
