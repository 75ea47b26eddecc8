// Each function of Functions and Operators 3.1, with its arities.
const FUNCTIONS = `
	node-name#0,1 nilled#0,1 string#0,1 data#0,1 base-uri#0,1 document-uri#0,1 error#0,1,2,3
	trace#1,2 abs#1 ceiling#1 floor#1 round#1,2 round-half-to-even#1,2 number#0,1
	format-integer#2,3 format-number#2,3 math:pi#0 math:exp#1 math:exp10#1 math:log#1 math:log10#1
	math:pow#2 math:sqrt#1 math:sin#1 math:cos#1 math:tan#1 math:asin#1 math:acos#1 math:atan#1
	math:atan2#2 random-number-generator#0,1 codepoints-to-string#1 string-to-codepoints#1
	compare#2,3 codepoint-equal#2 collation-key#1,2 contains-token#2,3 concat#2 string-join#1,2
	substring#2,3 string-length#0,1 normalize-space#0,1 normalize-unicode#1,2 upper-case#1
	lower-case#1 translate#3 contains#2,3 starts-with#2,3 ends-with#2,3 substring-before#2,3
	substring-after#2,3 matches#2,3 replace#3,4 tokenize#1,2,3 analyze-string#2,3 resolve-uri#1,2
	encode-for-uri#1 iri-to-uri#1 escape-html-uri#1 true#0 false#0 boolean#1 not#1
	years-from-duration#1 months-from-duration#1 days-from-duration#1 hours-from-duration#1
	minutes-from-duration#1 seconds-from-duration#1 dateTime#2 year-from-dateTime#1
	month-from-dateTime#1 day-from-dateTime#1 hours-from-dateTime#1 minutes-from-dateTime#1
	seconds-from-dateTime#1 timezone-from-dateTime#1 year-from-date#1 month-from-date#1
	day-from-date#1 timezone-from-date#1 hours-from-time#1 minutes-from-time#1 seconds-from-time#1
	timezone-from-time#1 adjust-dateTime-to-timezone#1,2 adjust-date-to-timezone#1,2
	adjust-time-to-timezone#1,2 format-dateTime#2,5 format-date#2,5 format-time#2,5
	parse-ietf-date#1 resolve-QName#2 QName#2 prefix-from-QName#1 local-name-from-QName#1
	namespace-uri-from-QName#1 namespace-uri-for-prefix#2 in-scope-prefixes#1 name#0,1
	local-name#0,1 namespace-uri#0,1 lang#1,2 root#0,1 path#0,1 has-children#0,1 innermost#1
	outermost#1 empty#1 exists#1 head#1 tail#1 insert-before#3 remove#2 reverse#1 subsequence#2,3
	unordered#1 distinct-values#1,2 index-of#2,3 deep-equal#2,3 zero-or-one#1 one-or-more#1
	exactly-one#1 count#1 avg#1 max#1,2 min#1,2 sum#1,2 id#1,2 element-with-id#1,2 idref#1,2
	generate-id#0,1 doc#1 doc-available#1 collection#0,1 uri-collection#0,1 unparsed-text#1,2
	unparsed-text-lines#1,2 unparsed-text-available#1,2 environment-variable#1
	available-environment-variables#0 parse-xml#1 parse-xml-fragment#1 serialize#1,2 position#0
	last#0 current-dateTime#0 current-date#0 current-time#0 implicit-timezone#0
	default-collation#0 default-language#0 static-base-uri#0 function-lookup#2 function-name#1
	function-arity#1 for-each#2 filter#2 fold-left#3 fold-right#3 for-each-pair#3 sort#1,2,3
	apply#2 load-xquery-module#1,2 transform#1 map:merge#1,2 map:size#1 map:keys#1 map:contains#2
	map:get#2 map:find#2 map:put#3 map:entry#2 map:remove#2 map:for-each#2 array:size#1
	array:get#2 array:put#3 array:append#2 array:subarray#2,3 array:remove#2 array:insert-before#3
	array:head#1 array:tail#1 array:reverse#1 array:join#1 array:for-each#2 array:filter#2
	array:fold-left#3 array:fold-right#3 array:for-each-pair#3 array:sort#1,2,3 array:flatten#1
	parse-json#1,2 json-doc#1,2 json-to-xml#1,2 xml-to-json#1,2`;

export const SIGNATURES = FUNCTIONS.trim()
	.split(/\s+/)
	.flatMap((entry) => {
		const [name, arities] = entry.split('#');
		return arities.split(',').map((arity) => `${name}#${arity}`);
	});
