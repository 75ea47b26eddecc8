(: The steps that each point of a grid takes to leave the Mandelbrot set, in small functions. :)
declare namespace math = "http://www.w3.org/2005/xpath-functions/math";

declare function local:square($x as xs:double) as xs:double { $x * $x };

declare function local:length($x as xs:double, $y as xs:double) as xs:double {
	math:sqrt(local:square($x) + local:square($y))
};

declare function local:scale($i as xs:integer, $from as xs:double, $to as xs:double) as xs:double {
	$from + ($to - $from) * $i div 200
};

declare function local:steps(
	$x as xs:double, $y as xs:double, $a as xs:double, $b as xs:double, $count as xs:integer
) as xs:integer {
	if ($count ge 100 or local:length($x, $y) gt 2e0) then $count
	else local:steps(local:square($x) - local:square($y) + $a, 2e0 * $x * $y + $b, $a, $b, $count + 1)
};

sum(
	for $i in 1 to 200, $j in 1 to 200
	return local:steps(0e0, 0e0, local:scale($i, -2e0, 1e0), local:scale($j, -1.5e0, 1.5e0), 0)
)
