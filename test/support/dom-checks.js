// What /evaluate gives on any DOM, also after that has changed. It runs in a browser too.

export const XML =
	'<r xmlns:p="urn:p"><a n="1.10">x<![CDATA[y]]></a><!--c--><p:b n="2.20"/><a n="3"/></r>';

export function observe({ evaluateXPathToStrings }, document, facade = null) {
	const root = document.documentElement;
	const look = () =>
		[
			'sum(//@n ! xs:decimal(.))',
			'a[1]/text()',
			'p:b/(preceding-sibling::*[1], following-sibling::*[1])/@n',
			'(a[last()] | a[1])/@n',
			'sort(namespace::* ! name())',
			'count(//node())',
		].map((path) => evaluateXPathToStrings(path, root, facade).join());
	const before = look();
	root.insertBefore(root.lastChild, root.firstChild).setAttribute('n', '4');
	root.firstChild.appendChild(document.createTextNode('z'));
	return [before, look()];
}

export const EXPECTED = [
	['6.3', 'xy', '1.10,3', '1.10,3', 'p,xml', '6'],
	['7.3', 'z', '1.10', '4,1.10', 'p,xml', '7'],
];
