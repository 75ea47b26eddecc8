import { XPathError } from '../../src/errors.js';
import { asString } from '../../src/model/conversion.js';
import type { Item, TypedAtomic } from '../../src/model/items.js';
import { ERROR_NAMESPACE, type Name } from '../../src/model/names.js';
import type { XPathFunction } from '../context/call-context.js';
import { asOptionalTyped } from './arguments.js';
import { define } from './define.js';

/** What fn:error raises, with all that a catch clause can ask for. */
export class RaisedError extends XPathError {
	constructor(
		readonly qname: Name,
		readonly description: string | undefined,
		readonly value: readonly Item[],
	) {
		super(qname.localName, description || 'Raised by fn:error.');
	}
}

export function errorName(localName: string): Name {
	return { prefix: 'err', localName, namespaceURI: ERROR_NAMESPACE };
}

function refused(signature: string, code: string, reason: string): XPathFunction {
	return define(signature, () => {
		throw new XPathError(code, `fn:${signature.split('(')[0]} is not supported: ${reason}.`);
	});
}

export const ERROR_FUNCTIONS: readonly XPathFunction[] = [
	define('error(code?, description?, value?)', ([code = [], description, value = []]) => {
		const name = (asOptionalTyped(code, 'QName', 'The error code') as TypedAtomic | undefined)
			?.name;
		const text = description && asString(description, 'The description');
		throw new RaisedError(name ?? errorName('FOER0000'), text, value);
	}),
	refused('transform(options)', 'FOXT0001', 'there is no XSLT processor'),
	refused('load-xquery-module(module-uri, options?)', 'FOQM0006', 'use import module'),
];
