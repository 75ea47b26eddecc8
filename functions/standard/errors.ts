import { XPathError } from '../../src/errors.js';
import type { Item, NodeItem, TypedAtomic } from '../../src/model/items.js';
import { ERROR_NAMESPACE, type Name } from '../../src/model/names.js';
import { listOf } from '../../src/model/sequences.js';
import { type Declaration, define } from '../declarations/define.js';
import { toJavaScript } from '../values/to-javascript.js';

/** What fn:error raises, with all that a catch clause can ask for. */
export class RaisedError extends XPathError {
	/** A run replaces this with its own, which knows the DOM of its host. */
	exportNode = ({ node }: NodeItem): unknown => node;

	constructor(
		override readonly qname: Name,
		override readonly description: string | undefined,
		readonly items: readonly Item[],
	) {
		super(qname.localName, description || 'Raised by fn:error.');
		const value = (): unknown[] =>
			items.map((item) => toJavaScript(item, { node: this.exportNode, takesAll: true }));
		Object.defineProperty(this, 'value', { get: value, enumerable: true, configurable: true });
	}
}

export function errorName(localName: string): Name {
	return { prefix: 'err', localName, namespaceURI: ERROR_NAMESPACE };
}

function refusing(code: string, problem: string): () => never {
	return () => {
		throw new XPathError(code, problem);
	};
}

export const ERROR_FUNCTIONS: readonly Declaration[] = [
	define(
		'error($code as xs:QName? := (), $description as xs:string := (), $value as item()* := ()) as xs:error',
		{
			alwaysFails: true,
			run(code, description, value = null) {
				const name = (code as TypedAtomic | undefined)?.name ?? errorName('FOER0000');
				throw new RaisedError(name, description, listOf(value));
			},
		},
	),
	define('transform($options as map(*)) as map(*)', {
		isUnsupported: true,
		run: refusing('FOXT0001', 'fn:transform is not supported: there is no XSLT processor.'),
	}),
	define('load-xquery-module($module-uri as xs:string, $options as map(*) := map {}) as map(*)', {
		isUnsupported: true,
		run: refusing('FOQM0006', 'fn:load-xquery-module is not supported: use import module.'),
	}),
];
