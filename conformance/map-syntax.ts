import { Lexer } from '../query/lexer.js';

/** After these, a brace can only open a map. */
const BEFORE_OPERAND = new Set([
	'',
	'(',
	'[',
	'{',
	',',
	':',
	'=',
	'!',
	';',
	'return',
	'in',
	'then',
	'else',
]);

/** Spells the maps that 4.0 writes as `{ … }` in the way that fontoxpath can parse. */
export function spellMaps(query: string): string {
	const lexer = new Lexer(query);
	let spelt = '';
	let copied = 0;
	let previous = '';
	for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
		if (token.text === '{' && BEFORE_OPERAND.has(previous)) {
			spelt += `${query.slice(copied, token.start)} map `;
			copied = token.start;
		}
		previous = token.text;
	}
	return spelt + query.slice(copied);
}
