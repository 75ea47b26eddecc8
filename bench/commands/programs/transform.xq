(: Copies a document, with its elements renamed and their attributes as children. :)
declare function local:transform($nodes as node()*) as node()* {
	for $node in $nodes
	return typeswitch ($node)
		case document-node() return local:transform($node/node())
		case element() return element { upper-case(name($node)) } {
			for $attribute in $node/@* return element { name($attribute) } { string($attribute) },
			local:transform($node/node())
		}
		default return $node
};

local:transform(.)
