import { XPathError } from './errors.js';
import { type Limits, resolveLimits } from './limits.js';

/** What a host chooses for every serialization, as opposed to the parameters of one. */
export interface CoreSettings {
	/** Whose rule holds where 3.1 and the 4.0 draft conflict. Default: `'3.1'`. */
	spec?: '3.1' | '4.0';
	limits?: Partial<Limits>;
}

/** The points on which the versions conflict. No other code knows which version is in force. */
export interface SpecRules {
	readonly rejectsUnknownOptions: boolean;
	readonly acceptsAbsentOptions: boolean;
	/** Character map entries and `fallback` results may be of other types than xs:string. */
	readonly convertsToStrings: boolean;
	/** xml-to-json keeps the text of a number instead of casting it to xs:double. */
	readonly keepsNumberText: boolean;
	readonly writesNonFiniteNumbers: boolean;
	readonly writesNullQName: boolean;
	readonly writesMetaCharset: boolean;
	readonly writesInstructionsAsComments: boolean;
	readonly xhtmlDefaultsToHtml5: boolean;
	/** The adaptive method writes `{…}` and `#name`. */
	readonly writesShortLiterals: boolean;
	/** Queries may use the syntax and the small functions of the draft. */
	readonly hasDraftSyntax: boolean;
}

function specRules(isDraft: boolean): SpecRules {
	return {
		rejectsUnknownOptions: isDraft,
		acceptsAbsentOptions: isDraft,
		convertsToStrings: isDraft,
		keepsNumberText: isDraft,
		writesNonFiniteNumbers: isDraft,
		writesNullQName: isDraft,
		writesMetaCharset: isDraft,
		writesInstructionsAsComments: isDraft,
		xhtmlDefaultsToHtml5: isDraft,
		writesShortLiterals: isDraft,
		hasDraftSyntax: isDraft,
	};
}

/** Also for the functions that only the draft has, under either `spec`. */
export const DRAFT_RULES = specRules(true);

const RULES_BY_SPEC = new Map([
	['3.1', specRules(false)],
	['4.0', DRAFT_RULES],
]);

/** The settings, checked and with their defaults. */
export interface Policy {
	readonly rules: SpecRules;
	readonly limits: Limits;
}

/** `otherNames` are the settings that the caller reads itself; any further one is a mistake. */
export function resolvePolicy(settings: CoreSettings, otherNames: readonly string[] = []): Policy {
	if (typeof settings !== 'object' || settings === null) {
		throw new XPathError('XPTY0004', 'The settings must be an object.');
	}
	for (const name of Object.keys(settings)) {
		if (name !== 'spec' && name !== 'limits' && !otherNames.includes(name)) {
			const known = ['spec', 'limits', ...otherNames].join(', ');
			throw new XPathError('XPTY0004', `There is no setting "${name}"; this call takes ${known}.`);
		}
	}
	const rules = RULES_BY_SPEC.get(settings.spec ?? '3.1');
	if (rules === undefined) {
		const given = JSON.stringify(settings.spec);
		throw new XPathError('XPTY0004', `The setting spec takes "3.1" or "4.0", not ${given}.`);
	}
	return { rules, limits: resolveLimits(settings.limits) };
}
