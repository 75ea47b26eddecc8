// Reads JSON Lines with amounts that a double cannot hold, and writes them as HTML, JSON and CSV.

import fontoxpath from 'fontoxpath';
import { registerFunctions } from 'fontoxpath-serialize';
import { fileResolver } from 'fontoxpath-serialize/node';

registerFunctions({ resolveResource: fileResolver(new URL('.', import.meta.url)) });

const query = `
let $payments := json-doc('payments.jsonl', map { 'multiple': true(), 'number-format': 'decimal' })
let $table :=
	<table>{
		$payments?* ! <tr><td>{ ?payee }</td><td>{ format-number(?amount, '#,##0.00') }</td></tr>
	}</table>
return (
	serialize($table, map { 'method': 'html', 'indent': true() }),
	serialize($payments?1, map { 'method': 'json', 'indent': true() }),
	serialize($payments?* ! [?id, ?payee], map { 'method': 'csv' })
)`;

const outputs = fontoxpath.evaluateXPathToStrings(query, null, null, {}, { language: 'XQuery3.1' });
console.log(outputs.join('\n\n'));
