export const EXAMPLES = [
	{
		title: 'JSON Lines to CSV (multiple)',
		input: `{"city": "Oslo", "total": 12}
{"city": "Lima", "total": 30}
{"city": "Oslo", "total": 5}`,
		query: `for $order in parse-json($input, map { 'multiple': true() })?*
group by $city := $order?city
order by $city
return [$city, sum($order?total)]`,
		parameters: 'method=csv',
	},
	{
		title: 'Exact money (number-parser)',
		input: '{"amount": 12345678901234567.89}',
		query: `map {
  'as a double': parse-json($input)?amount,
  'as a decimal': parse-json($input, map { 'number-parser': xs:decimal#1 })?amount
}`,
		parameters: 'method=json\nindent=yes',
	},
	{
		title: 'Two decimals (number-formatter)',
		input: `<array xmlns="http://www.w3.org/2005/xpath-functions">
  <number>1e3</number>
  <number>2.5</number>
</array>`,
		query: `xml-to-json(., map {
  'number-formatter': function($text) { format-number(number($text), '0.00') }
})`,
		parameters: 'method=text',
	},
	{
		title: 'XML to HTML',
		input: `<books>
  <book published="1865-11-26">Alice in Wonderland</book>
  <book published="1813-01-28">Pride &amp; Prejudice</book>
</books>`,
		query: `<ul>{
  for $book in sort(//book, (), function($book) { $book/@published })
  return <li>{ string($book) }<br/>{ format-date($book/@published, '[D1o] [MNn] [Y]') }</li>
}</ul>`,
		parameters: 'method=html\nindent=yes',
	},
];
