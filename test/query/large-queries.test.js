// Past the size at which the engine's own lookups overflow the stack. Quadratic work would not end.

import { serializeQuery } from 'fontoxpath-serialize';
import { expect, test } from 'vitest';

const SIZE = 150_000;
const lines = Array.from({ length: SIZE }, (_, index) => `{"id":${index},"total":1}`).join('\n');

test.each([
	'sum($all?*?total)',
	'sum($all?* ! ?total)',
	'count(distinct-values($all?*?id))',
	'let $m := map:merge($all?* ! map:entry(?id, 1)) return sum(map:keys($m) ! $m(.))',
	'map:size(fold-left($all?*, map {}, function($m, $o) { map:put($m, $o?id, 1) }))',
	'count(array:flatten(fold-left($all?*, [], array:append#2)))',
	'count(for $o in $all?* group by $id := $o?id order by $id descending return $id)',
])('%s', (query) => {
	const parsing = "let $all := parse-json($lines, map { 'multiple': true() }) return";
	expect(serializeQuery(`${parsing} ${query}`, { variables: { lines } })).toBe(String(SIZE));
});
