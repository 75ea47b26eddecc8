// The commonest reason for an empty result: the document's names are in a namespace, and the query's are not.

import { ELEMENTS } from '../../query/nodes/filters.js';
import type { TableNode } from '../../query/nodes/table/table-node.js';
import type { Session } from '../../query/session.js';
import { type Name, XMLNS_NAMESPACE } from '../../src/model/names.js';
import { ELEMENT_NODE } from '../../src/model/tree.js';
import type { Notices } from '../notices.js';

/** `isEdit` says that the elements that the query makes go into the document. */
export function warnOfDefaultNamespace(
	document: TableNode,
	{ names: used }: Session,
	isEdit: boolean,
	notices: Notices,
): void {
	const { table } = document;
	const { names } = table.pool;
	if (used.sought.size + used.made.size === 0 || !names.some(isInDefault)) return;
	const cure = (uri: string): string =>
		`to mean that one, ${notices.advice('default namespace', uri)}`;
	for (const localName of used.sought) {
		const alike = names.filter((name) => name.localName === localName);
		const other = alike.find(isInDefault);
		const hasElement = (code: number): boolean =>
			table.codes.some(
				(one, row) => one === code && row < table.count && table.kinds[row] === ELEMENT_NODE,
			);
		// An attribute may have the name too.
		if (
			other === undefined ||
			alike.some(({ namespaceURI, code }) => namespaceURI === '' && hasElement(code))
		)
			continue;
		notices.warn(
			`The name ${localName} matches nothing, since the document has it in the namespace ${other.namespaceURI}; ${cure(other.namespaceURI)}.`,
			other.namespaceURI,
		);
	}
	const root = document.child(ELEMENTS, false);
	const [made] = used.made;
	if (made !== undefined && root !== null && isInDefault(root) && isEdit) {
		notices.warn(
			`The new element ${made} is in no namespace, but the document's are in ${root.namespaceURI}; ${cure(root.namespaceURI)}.`,
			root.namespaceURI,
		);
	}
}

function isInDefault({ prefix, namespaceURI }: Name): boolean {
	return prefix === '' && namespaceURI !== '' && namespaceURI !== XMLNS_NAMESPACE;
}
