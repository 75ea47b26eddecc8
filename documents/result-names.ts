// Where the result for one input goes in a folder.

import { resolveUri } from '../functions/context/resources.js';
import { XPathError } from '../src/errors.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { hasRecords, type Source } from './input/source.js';
import { WHOLE_DEFAULTS } from './whole.js';

function extensionFor(source: Source, chosen: ParameterValues): string {
	const isStreamed = hasRecords(source);
	const ofRecords = source.format === 'xml' ? 'xml' : 'json';
	const { method = isStreamed ? ofRecords : (WHOLE_DEFAULTS[source.format]?.method ?? 'xml') } =
		chosen;
	if (method === 'json' && (chosen['json-lines'] ?? isStreamed)) return 'jsonl';
	return method === 'text' || method === 'adaptive' ? 'txt' : method;
}

/** The input's name, with the extension of the method. */
export function resultUri(folder: string, source: Source, chosen: ParameterValues): string {
	if (source.givenName === undefined)
		throw new XPathError('XPTY0004', 'With the option outputFolder, each input needs a name.');
	const stem = source.givenName
		.replace(/^.*[/\\]/s, '')
		.replace(/\.gz$/i, '')
		.replace(/(?<=.)\.[^.]*$/s, '');
	const name = `${encodeURIComponent(stem)}.${extensionFor(source, chosen)}`;
	return resolveUri(name, folder.replace(/\/?$/, '/'));
}
