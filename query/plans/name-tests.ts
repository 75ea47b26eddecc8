// Name tests (XQuery, 3.3.2.2).

import { ATTRIBUTE_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { NAMESPACE_NODE, type StepFilter, stepFilter } from '../nodes/filters.js';
import type { QName } from '../syntax/tree.js';
import type { Scope } from './scope.js';

const PRINCIPAL_KINDS: Readonly<Record<string, number>> = {
	attribute: ATTRIBUTE_NODE,
	namespace: NAMESPACE_NODE,
};

export function nameFilter(
	axis: string,
	written: QName,
	scope: Scope,
	bucket?: string,
): StepFilter {
	const { prefix, localName } = written;
	const kind = PRINCIPAL_KINDS[axis] ?? ELEMENT_NODE;
	const uri =
		prefix === '*'
			? '*'
			: (kind === ELEMENT_NODE ? scope.resolveTest(written) : scope.resolve(written)).namespaceURI;
	const name = {
		localName: localName === '*' ? undefined : localName,
		namespaceURI: uri === '*' ? undefined : uri,
	};
	const isPlain = kind === ELEMENT_NODE && name.namespaceURI === '' && written.uri === undefined;
	if (isPlain) scope.linker.names.sought.add(localName);
	return stepFilter([kind], name, bucket);
}
