// Values that cross the binding in a host's own calls.

import fontoxpath from 'fontoxpath';
import { compileQuery, registerFunctions } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { expect, test, vi } from 'vitest';
import { evaluate } from '../support/helpers.js';

registerFunctions();

test.each(
	Object.entries({
		'for-each(("a", "b"), parse-json(\'{"a": 1}\'))': '1',
		'array:size(parse-json("[" || string-join((1 to 40) ! "0", ",") || "]"))': '40',
		"serialize(xs:dayTimeDuration('PT61.1S'))": 'PT1M1.1S',
		"serialize(round(xs:decimal('0.10000000000000000001'), 2))": '0.1',
	}),
)('%s', (query, expected) => expect(evaluate(query)).toBe(expected));

test('a facade that hides nodes only from the sibling axes is honoured', () => {
	const visible = (node) => (node?.localName === 'hidden' ? node.nextSibling : node);
	const facade = Object.assign(Object.create(fontoxpath.domFacade), {
		getFirstChild: (node) => visible(node.firstChild),
		getNextSibling: (node) => visible(node.nextSibling),
	});
	const document = parseXmlDocument('<a><hidden/><b/></a>');
	expect(fontoxpath.evaluateXPathToString('serialize(.)', document, facade)).toBe('<a><b/></a>');
});

test("a script traces to the host's logger", () => {
	const logger = { trace: vi.fn() };
	fontoxpath.evaluateXPathToString(
		compileQuery('trace(1, "note")').script,
		null,
		null,
		{},
		{ logger },
	);
	expect(logger.trace).toHaveBeenCalledWith(expect.stringContaining('note'));
});
