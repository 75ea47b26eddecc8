// The format in which the W3C suites take reports (ReportingResults31/results.xsd in qt3tests).

import { createRequire } from 'node:module';
import { createSerializer } from '../entries/core.js';
import type { Catalog } from './catalog.js';
import { type SetResult, shownDetail } from './report.js';

const NAMESPACE = 'http://www.w3.org/2012/08/qt-fots-results';

/** The submitter's own details are left empty, to be filled in. */
export function formatResults(results: readonly SetResult[], spec: Catalog['spec']): string {
	let text = '';
	const receiver = createSerializer(
		{ method: 'xml', indent: true, 'omit-xml-declaration': false },
		{ writeText: (part) => (text += part) },
	);
	const element = (
		localName: string,
		values: Record<string, string>,
		content?: () => void,
	): void => {
		const attributes = Object.entries(values).map(([name, value]) => ({ localName: name, value }));
		receiver.startElement({ localName, namespaceURI: NAMESPACE }, attributes);
		content?.();
		receiver.endElement();
	};
	const today = new Date().toISOString().slice(0, 10);
	const { name, version } = createRequire(import.meta.url)('../../package.json');

	receiver.startDocument();
	element('test-suite-result', {}, () => {
		element('submission', { anonymous: 'false' }, () => {
			element('created', { by: '', email: '', organization: '', on: today });
			element('test-run', { 'test-suite-version': spec, 'date-run': today });
			element('notes', {});
		});
		const language = `XQ${spec.replace('.', '')}`;
		element('product', {
			vendor: name,
			name,
			version,
			released: 'true',
			'open-source': 'true',
			language,
		});
		for (const set of results) {
			element('test-set', { name: set.name }, () => {
				for (const one of set.cases) {
					const result = one.status === 'not applicable' ? 'n/a' : one.status;
					element('test-case', {
						name: one.name,
						result,
						...(one.detail && { comment: shownDetail(one) }),
					});
				}
			});
		}
	});
	receiver.endDocument();
	return `${text}\n`;
}
