import fontoxpath from 'fontoxpath';
import { compileQuery } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

test('static errors come when it is compiled', () => {
	expectError(() => compileQuery('1 +'), 'XPST0003');
	expectError(() => compileQuery('nothing()'), 'XPST0017', 'line 1, column 1');
});

test("a run's options override the settings", () => {
	const query = compileQuery('$a', { variables: { a: 'é' }, parameters: { method: 'text' } });
	expect(query.serialize()).toBe('é');
	expect(query.serialize({ variables: { a: '<' } })).toBe('<');
	expect([
		...query.serializeToBytes({ parameters: { method: 'text', encoding: 'ISO-8859-1' } }),
	]).toEqual([0xe9]);
	expect(Buffer.concat([...query.serializeToChunks()]).toString()).toBe('é');
});

test('each run sees fresh global variables, also through its script', () => {
	let count = 0;
	const query = compileQuery('declare variable $d := json-doc("file:///a"); $d, $d', {
		resolveResource: () => ({ content: String(++count) }),
	});
	const viaScript = () => fontoxpath.evaluateXPathToNumbers(query.script).join(' ');
	expect([query.serialize(), query.serialize(), viaScript(), viaScript()]).toEqual([
		'1 1',
		'2 2',
		'3 3',
		'4 4',
	]);
});

test('runs that take turns keep apart', () => {
	const query = compileQuery('declare variable $v external; (1 to 20000) ! $v');
	const [a, b] = ['a', 'b'].map((v) =>
		query.serializeToChunks({ variables: { v } })[Symbol.iterator](),
	);
	const letters = [a, b, a, b].map(
		(chunks) => new Set(Buffer.from(chunks.next().value).toString().match(/\w/g)),
	);
	expect(letters.map((set) => [...set].join())).toEqual(['a', 'b', 'a', 'b']);
});

test('its script gives typed results', () => {
	const document = parseXmlDocument('<a><b k="2"/><b k="1"/></a>');
	const { script } = compileQuery('for $b in //b order by $b/@k, 1 where $b/@k > $least return $b');
	expect(fontoxpath.evaluateXPathToNodes(script, document, null, { least: 0 })).toEqual(
		document.documentElement.children.toReversed(),
	);
	expect(
		fontoxpath.evaluateXPathToMap(compileQuery('map { "a": sort((2, 1))[1] }').script),
	).toEqual({ a: 1 });
});

test('serializeAsync awaits the resolver, and a rejection is an error of the query', async () => {
	const resolveResource = async (uri) => {
		if (uri.endsWith('b')) throw new Error('no b');
		return { content: '1' };
	};
	const query = compileQuery('json-doc($uri)', { baseUri: 'file:///', resolveResource });
	expect(await query.serializeAsync({ variables: { uri: 'a' } })).toBe('1');
	await expect(query.serializeAsync({ variables: { uri: 'b' } })).rejects.toThrow(
		/^FOUT1170.*no b/,
	);
	expectError(() => query.serialize({ variables: { uri: 'a' } }), 'FOUT1170', 'serializeAsync');
});
