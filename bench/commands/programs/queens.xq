(: The ways to place ten queens. :)
declare function local:is-safe($placed as xs:integer*, $column as xs:integer) as xs:boolean {
	every $row in 1 to count($placed)
	satisfies $placed[$row] ne $column and abs($placed[$row] - $column) ne count($placed) + 1 - $row
};

declare function local:solutions($placed as xs:integer*, $size as xs:integer) as xs:integer {
	if (count($placed) eq $size) then 1
	else sum(
		for $column in 1 to $size
		where local:is-safe($placed, $column)
		return local:solutions(($placed, $column), $size)
	)
};

local:solutions((), 10)
