(: Counts the tokens of a long text a character at a time, as a generated lexer does. :)
declare variable $text as xs:string := string-join(
	for $i in 1 to 12000 return concat("let x", $i, " = (y + ", $i * 7, ") * 'a b&#x1F600;'; ")
);

(: By code point: 1 for a letter, 2 a digit, 3 a space, 4 a quote, and 5 anything else. :)
declare variable $classes as xs:integer+ :=
	for $code in 1 to 127
	return if ($code = 97 to 122) then 1 else if ($code = 48 to 57) then 2
		else if ($code = 32) then 3 else if ($code = 39) then 4 else 5;

(: By state and class: the next state, or 0 at the end of a token. :)
declare variable $transitions as xs:integer+ := (
	2, 3, 4, 5, 6,
	2, 2, 0, 0, 0,
	0, 3, 0, 0, 0,
	0, 0, 4, 0, 0,
	5, 5, 5, 6, 5,
	0, 0, 0, 0, 0
);

declare function local:match($input as xs:string, $at as xs:integer, $state as xs:integer)
	as xs:integer+
{
	if ($at > string-length($input)) then ($state, $at)
	else
		let $code := string-to-codepoints(substring($input, $at, 1))
		let $class := if ($code < 128) then $classes[$code] else 5
		let $next := $transitions[($state - 1) * 5 + $class]
		return if ($next = 0) then ($state, $at) else local:match($input, $at + 1, $next)
};

declare function local:scan($input as xs:string, $at as xs:integer, $counts as xs:integer+)
	as xs:integer+
{
	if ($at > string-length($input)) then $counts
	else
		let $match := local:match($input, $at, 1)
		let $kind := $match[1]
		return local:scan($input, $match[2], (
			subsequence($counts, 1, $kind - 1), $counts[$kind] + 1, subsequence($counts, $kind + 1)
		))
};

local:scan($text, 1, (0, 0, 0, 0, 0, 0))
