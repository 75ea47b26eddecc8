// XML Entity Definitions for Characters.

import { characterEntities } from 'character-entities';

// HTML's table is the W3C's but for the Greek sets ISOgrk1, 2 and 4, which follow Unicode's order.

/** From U+0386 and from U+03AC; each name ends in "gr". */
const GREEK_NAMES =
	`Aac - Eac EEac Iac - Oac - Uac OHac idia A B G D E Z EE TH I K L M N X O P R - S
	T U PH KH PS OH Idi Udi aac eac eeac iac udia a b g d e z ee th i k l m n x o p r sf s t u ph kh ps
	oh idi udi oac uac ohac`.split(/\s+/);
const FIRST_GREEK = 0x386;

/** From U+1D6C2, the mathematical bold alpha; each name starts with "b.". */
const BOLD_NAMES = `alpha beta gamma delta epsi zeta eta thetas iota kappa lambda mu nu xi - pi rho
	sigmav sigma tau upsi phi chi psi omega - epsiv thetav kappav phiv rhov piv`.split(/\s+/);
const BOLD_CAPITALS = `- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsi Phi - Psi
	Omega`.split(/\s+/);

function run(names: readonly string[], first: number): [string, string][] {
	return names
		.map((name, index): [string, string] => [name, String.fromCodePoint(first + index)])
		.filter(([name]) => name !== '-');
}

const GREEK = new Map<string, string>([
	...run(GREEK_NAMES, FIRST_GREEK).map(([name, letter]) => [`${name}gr`, letter] as const),
	...[
		...run(BOLD_CAPITALS, 0x1d6a8),
		...run(BOLD_NAMES, 0x1d6c2),
		...run(['Gammad', 'gammad'], 0x1d7ca),
	].map(([name, letter]) => [`b.${name}`, letter] as const),
]);

export function findEntity(name: string): string | undefined {
	return Object.hasOwn(characterEntities, name) ? characterEntities[name] : GREEK.get(name);
}
