// Holds each declaration to the signatures in the text of Functions and Operators 3.1.

import { readFileSync } from 'node:fs';
import { parseSignature } from '../functions/declarations/signature.js';
import { LIBRARY } from '../query/library/index.js';
import { conclude, fromUser } from './report.js';

const SECTION = /^Signatures?\n(.*?)^(?:Properties|Rules)$/gms;
const SIGNATURE = /\b(fn|map|array|math):([\w-]+)(\(.*?)(?= \b(?:fn|map|array|math):[\w-]+\(|$)/g;

/** By `name#arity`: the types of the parameters and of the result. */
function specified(text: string): Map<string, string> {
	const signatures = new Map<string, string>();
	for (const [, section] of text.matchAll(SECTION)) {
		const line = section
			.replace(/[\s|]+/g, ' ')
			.replaceAll('( ', '(')
			.trim();
		for (const [, prefix, localName, rest] of line.matchAll(SIGNATURE)) {
			const { parameters, returns } = parseSignature(localName + rest);
			const name = prefix === 'fn' ? localName : `${prefix}:${localName}`;
			// XQuery has no name for the type of what never returns but xs:error.
			const types = [
				...parameters.map(({ type }) => type),
				returns === 'none' ? 'xs:error' : returns,
			];
			signatures.set(`${name}#${parameters.length}`, types.join('; '));
		}
	}
	return signatures;
}

function declared(key: string): string {
	const [name, arity] = key.split('#');
	const found = LIBRARY.get(name);
	if (!found?.arities.includes(Number(arity))) return 'not declared';
	const { parameters } = found.signature;
	const returns = found.body.returns?.[Number(arity)] ?? found.signature.returns;
	return [...parameters.slice(0, Number(arity)).map(({ type }) => type), returns].join('; ');
}

const signatures = specified(readFileSync(fromUser(process.argv[2]), 'utf8'));
const names = new Set(Array.from(signatures.keys(), (key) => key.split('#')[0]));
const keys = [...names].flatMap(
	(name) => LIBRARY.get(name)?.arities.map((arity) => `${name}#${arity}`) ?? [],
);
console.log(`${signatures.size} signatures of ${names.size} functions`);
conclude([
	...(signatures.size === 0 ? ['The text has no signatures.'] : []),
	...[...new Set([...signatures.keys(), ...keys])]
		.filter((key) => declared(key) !== signatures.get(key))
		.map((key) => `${key} is (${declared(key)}), and specified as (${signatures.get(key)})`),
]);
