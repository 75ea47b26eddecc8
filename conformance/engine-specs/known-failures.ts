// The specs that pass on fontoxpath and fail here, by cause. Each pattern is for their titles, and
// one that matches no failure fails the run.

export interface SpecCause {
	readonly reason: string;
	readonly specs: readonly RegExp[];
}

const OF_THE_LIBRARY: readonly SpecCause[] = [
	{
		reason: 'The specification disagrees: array:fold-right gives its function the member first.',
		specs: [/array:fold-right (?:folds the array|passes \$zero)/],
	},
	{
		reason:
			'The specification disagrees: format-integer writes 0 in digits, and a plain minus sign.',
		specs: [/format-integer returns - for 0/, /should format -15 as an? (?:Arabic-Indic|Persian)/],
	},
	{
		reason: 'The specification disagrees: replace takes flags.',
		specs: [/replace\(\) Throws when a fourth/],
	},
	{
		reason:
			'The specification disagrees: 1E100 is an infinite float, and 2^63 is FORG0001 as a long.',
		specs: [/floats to strings: 1E100/, /xs:long: max bounds/],
	},
	{
		reason: 'The wording of a message.',
		specs: [/during evaluation and preserves debug details/],
	},
];

export const SPEC_FAILURES: Readonly<Record<string, readonly SpecCause[]>> = {
	evaluate: [
		...OF_THE_LIBRARY,
		{
			reason:
				'The specification disagrees: a map has no name, and a path keeps the order of its start.',
			specs: [/function-name returns get/, /sorts attribute nodes alphabetically/],
		},
		{
			reason: 'The specification disagrees: these operands are of the wrong type or number.',
			specs: [
				/math:atan2 returns empty/,
				/concats array \w+ values/,
				/typing: untyped attributes$/,
			],
		},
		{
			reason: 'The specification disagrees: integers and decimals are exact, and floats are not.',
			specs: [/decimals to integers: out of range/, /floats to decimals: 123\.2/],
		},
		{
			reason: 'The wording of a message.',
			specs: [
				/during static evaluation and preserves debug details/,
				/Cannot create a default namespace with/,
				/Empty String defaultFunctionNamespaceURI case throws/,
			],
		},
	],
	registerFunctions: [],
	registerStandardFunctions: [
		...OF_THE_LIBRARY,
		{
			reason: 'A limit: a replaced function checks its arguments only when it is called.',
			specs: [/wrong data type is given at partial apply/],
		},
	],
};
