// Queries that lean on each part of the binding, for every engine, bundle and DOM under test.

export const ENGINE_CHECKS = {
	"serialize((<a/>, 1e6, xs:date('2020-02-03+01:00')))": '<a/>1.0E6 2020-02-03+01:00',
	"serialize(<a>b</a>, map { 'cdata-section-elements': (xs:QName('a'), xs:QName('b')) })":
		'<a><![CDATA[b]]></a>',
	"serialize(map { 1: (abs#1, attribute a { 2 }) }, map { 'method': 'adaptive' })":
		'map{1:(fn:abs#1,a="2")}',
	'parse-json(\'{"a":[1,{"b":2}]}\')?a?2?b + 1': '3',
	"serialize(parse-json('1234567890123456789.5', map { 'number-parser': xs:decimal#1 }))":
		'1234567890123456789.5',
	'xml-to-json(json-to-xml(\'{"a":[1]}\'), map { "number-formatter": function($s) { $s || "0" } })':
		'{"a":[10]}',
	"count(parse-xml-fragment('a<b/>')/node())": '2',
	"format-number(1234.5, '#,###.00')": '1,234.50',
};
