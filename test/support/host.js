// Functions of a host, under the prefix h, which note their calls.

import fontoxpath from 'fontoxpath';

export const H = 'urn:test:host';
export const HOST_PROLOG = `declare namespace h = "${H}"; `;

export function hostFunction(localName, parameters, returns, callback) {
	fontoxpath.registerCustomXPathFunction(
		{ namespaceURI: H, localName },
		parameters,
		returns,
		(_, ...args) => callback(...args),
	);
}
