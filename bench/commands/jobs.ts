// Whole jobs, each for the command and for the tool that a user would otherwise take.

import { readFileSync } from 'node:fs';
import type { InputName } from './files.js';

export interface CommandJob {
	readonly input: InputName | undefined;
	readonly query: string;
	/** With this, the peer is jq; otherwise Saxon-HE runs the same query. */
	readonly filter?: string;
	/** An edit has no peer, so beside it Saxon-HE only copies the file. This must be in the result. */
	readonly edited?: string;
}

const onAuctions = (query: string): CommandJob => ({ input: 'xmark.xml', query });
const onRows = (query: string): CommandJob => ({ input: 'rows.xml', query });
const onLog = (query: string, filter: string): CommandJob => ({
	input: 'log.jsonl',
	query,
	filter,
});

function program(name: string, input?: InputName): CommandJob {
	const file = new URL(`../../../bench/commands/programs/${name}.xq`, import.meta.url);
	return { input, query: readFileSync(file, 'utf8') };
}

/** On a document of `generateLinks`. */
export const LOOKUPS: Readonly<Record<string, string>> = {
	'a path through the parent': 'count(//a[@ref = ../../bs/b/@id])',
	"the siblings' greatest": 'count(//a[@n = max(../a/@n)])',
	'a search in a function': `declare function local:has($a, $d) { $a/@ref = $d//b/@id };
		let $d := . return count(//a[local:has(., $d)])`,
	'repeats by index-of': 'let $v := //a/string(@id) return count($v[count(index-of($v, .)) > 1])',
	'matches by index-of':
		'let $b := //b/string(@id) return count(//a/string(@ref)[exists(index-of($b, .))])',
	'a join on dates': 'count(for $a in //a return //b[xs:date(@day) = xs:date($a/@day)])',
	'a join on QNames':
		'let $b := //b for $a in //a where exists($b[QName("u", @id) = QName("u", $a/@ref)]) count $n where $n mod 1000 = 0 return $n',
	'first among its siblings': 'count(//a[not(@id = preceding-sibling::a/@id)])',
	'a join on two keys':
		'let $s := //a return count(for $a in $s return $s[@g = $a/@g and @id = $a/@id])',
};

export const COMMAND_JOBS: Readonly<Record<string, CommandJob>> = {
	'a person by id': onAuctions('//person[@id = "person700"]/name/string()'),
	'first and last bids': onAuctions(`for $a in //open_auction[bidder]
		return <bids first="{ $a/bidder[1]/increase }" last="{ $a/bidder[last()]/increase }"/>`),
	'exact totals': onAuctions('sum(//closed_auction/price ! xs:decimal(.)), count(//*[@id])'),
	'purchases of each person': onAuctions(`for $p in /site/people/person
		return <p name="{ $p/name }">{ count(//closed_auction[buyer/@person = $p/@id]) }</p>`),
	'a join of three': onAuctions(`for $s in //closed_auction, $p in //person, $i in //item
		where $p/@id = $s/buyer/@person and $i/@id = $s/itemref/@item
		return <sale>{ $p/name, $i/name, $s/price }</sale>`),
	'a join by size': onAuctions(`for $p in //person[profile/@income]
		return count(//open_auction/initial[. * 500 < $p/profile/@income])`),
	'people by country':
		onAuctions(`for $p in //person[address] group by $c := string($p/address/country)
		order by count($p) descending, $c return <country name="{ $c }" people="{ count($p) }"/>`),
	'items in order': onAuctions(`for $i in //item order by $i/location, $i/name, $i/@id
		return <item place="{ $i/location }">{ $i/name/text() }</item>`),
	'a text search': onAuctions('//item[contains(description, "gold")]/@id/string()'),
	'the commonest words': onAuctions(`(for $w in //text/text() ! tokenize(., "\\s+")[. ne ""]
		group by $word := $w order by count($w) descending, $word
		return $word || ":" || count($w))[position() le 50]`),
	'a rebuilt catalogue': onAuctions(`<all>{ for $r in /site/regions/* return element { name($r) } {
		for $i in $r/item return <thing id="{ $i/@id }">{ $i/name, $i/description }</thing> } }</all>`),
	'ancestors of keywords': onAuctions(
		'count(//keyword/ancestor::*), count(//emph/following::bold)',
	),
	'rows: a sum': onRows('xs:integer(sum(//row/v))'),
	'rows: parents and sets': onRows(
		'count(//v/..), count(//row | //v), count(//* except //v), count(//@*)',
	),
	'rows: grouping': onRows(`for $r in //row group by $g := string($r/@g) order by $g
		return <g n="{ $g }">{ xs:integer(sum($r/v)) }</g>`),
	'rows: sorting': onRows(
		'for $r in //row order by xs:integer($r/v) descending, $r/@id return string($r/@id)',
	),
	'rows: distinct values': onRows('count(distinct-values(//v)), xs:integer(max(//v))'),
	'rows: a join': onRows(`let $rows := //row for $a in $rows[position() le 500]
		return count($rows[@id = concat("r", $a/v)])`),
	'rows: neighbours': onRows('count(//row[number(v) > following-sibling::row[1]/v])'),
	'rows: an index in a map':
		onRows(`declare namespace map = "http://www.w3.org/2005/xpath-functions/map";
		let $m := map:merge(//row ! map:entry(string(@id), xs:integer(v)))
		return sum(//v ! $m("r" || .))`),
	'rows: reshaping': onRows(
		'<t>{ for $r in //row return <r><id>{ data($r/@id) }</id>{ $r/v }</r> }</t>',
	),
	...Object.fromEntries(
		Object.entries(LOOKUPS).map(([name, query]) => [name, { input: 'links.xml', query } as const]),
	),
	'the head of a variable': {
		input: undefined,
		query: 'let $s := (1 to 100000000)[. mod 7 = 0] return head($s)',
	},
	'a recursive transform': program('transform', 'rows.xml'),
	'the same, of xmark': program('transform', 'xmark.xml'),
	'a table-driven lexer': program('lexer'),
	'a backtracking search': program('queens'),
	'arithmetic in doubles': program('orbits'),
	'lines: a filter': onLog(
		'.[?level = "error"] ! [?id, ?user?name]',
		'select(.level == "error") | [.id, .user.name]',
	),
	'lines: one field': onLog('?user?name', '.user.name'),
	'lines: reshaping': onLog(
		'map { "n": ?id + 1, "who": upper-case(?user?name), "tags": array:size(?tags) }',
		'{ n: (.id + 1), who: (.user.name | ascii_upcase), tags: (.tags | length) }',
	),
	'lines: as they are': onLog('.', '.'),
};

const onMany = (query: string): CommandJob => ({ input: 'many-rows.xml', query });
const onAuctionsEightfold = (query: string): CommandJob => ({ input: 'xmark-8.xml', query });
const onFeed = (query: string): CommandJob => ({
	input: 'feed.xml',
	query: `declare default element namespace "http://www.w3.org/2005/Atom"; declare namespace m = "urn:metrics"; ${query}`,
});

export const LARGE_JOBS: Readonly<Record<string, CommandJob>> = {
	'rows: a sum': onMany('xs:integer(sum(//row/v))'),
	'rows: grouping': { ...COMMAND_JOBS['rows: grouping'], input: 'many-rows.xml' },
	'rows: an edit': {
		...onMany('replace value of node (//v)[5] with "edited"'),
		edited: '<v>edited</v>',
	},
	'xmark: a search': onAuctionsEightfold('//item[contains(description, "gold")]/@id/string()'),
	'xmark: grouping': { ...COMMAND_JOBS['people by country'], input: 'xmark-8.xml' },
	'xmark: extraction': onAuctionsEightfold('<all>{ //person }</all>'),
	'xmark: an edit': {
		...onAuctionsEightfold('rename node (//item)[9] as "edited"'),
		edited: '</edited>',
	},
	'feed: a sum': onFeed('xs:integer(sum(//m:views))'),
	'feed: a search': onFeed('//entry[contains(title, "77 — новости")]/id/string()'),
	'feed: extraction': onFeed('//entry[m:views > 500]/title/string()'),
	'xml-to-json': { input: 'json.xml', query: 'string-length(xml-to-json(.))' },
	"JSON's form: a sum": {
		input: 'json.xml',
		query: 'xs:integer(sum(//*:number[@key = "amount"]))',
	},
};
