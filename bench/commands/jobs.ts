// Whole jobs, each for the command and for the tool that a user would otherwise take.

import { readFileSync } from 'node:fs';

export type Input = 'xmark.xml' | 'rows.xml' | 'log.jsonl';

export interface CommandJob {
	readonly input: Input | undefined;
	readonly query: string;
	/** With this, the peer is jq; otherwise Saxon-HE runs the same query. */
	readonly filter?: string;
}

const onAuctions = (query: string): CommandJob => ({ input: 'xmark.xml', query });
const onRows = (query: string): CommandJob => ({ input: 'rows.xml', query });
const onLog = (query: string, filter: string): CommandJob => ({
	input: 'log.jsonl',
	query,
	filter,
});

function program(name: string, input?: Input): CommandJob {
	const file = new URL(`../../../bench/commands/programs/${name}.xq`, import.meta.url);
	return { input, query: readFileSync(file, 'utf8') };
}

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
