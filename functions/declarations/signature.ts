// Reads a signature such as `round($value as xs:numeric?, $precision as xs:integer := 0) as xs:numeric?`.

export interface Parameter {
	readonly name: string;
	readonly type: string;
	/** As it is written; undefined if the argument is required. */
	readonly defaultValue: string | undefined;
}

export interface Signature {
	readonly parameters: readonly Parameter[];
	/** It ends in `...`, so its last parameter may be repeated. */
	readonly isVariadic: boolean;
	readonly returns: string;
}

/** For a signature or the type of a function: what stands between its commas, and its result. */
export function splitSignature(text: string): [parts: string[], returns: string] {
	const parts: string[] = [];
	let at = text.indexOf('(') + 1;
	for (let from = at, depth = 1; depth > 0; at++) {
		if (text[at] === '(') depth++;
		else if (text[at] === ')') depth--;
		if (depth > 1 || (depth === 1 && text[at] !== ',')) continue;
		if (at > from) parts.push(text.slice(from, at).trim());
		from = at + 1;
	}
	return [parts, text.slice(at).trim().slice('as '.length)];
}

export function parseSignature(text: string): Signature {
	const [parts, returns] = splitSignature(text);
	const isVariadic = parts.at(-1) === '...';
	const parameters = parts.slice(0, isVariadic ? -1 : undefined).map((part) => {
		const [, name, type, defaultValue] = /^\$(\S+) as (.+?)(?: := (.+))?$/.exec(part) as string[];
		return { name, type, defaultValue };
	});
	return { parameters, isVariadic, returns };
}
