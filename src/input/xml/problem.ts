/** Why a text cannot be read as XML. The message completes a sentence that names the text. */
export class XmlProblem extends Error {
	constructor(
		description: string,
		/** Where it lies in the user's text, if that is known. */
		readonly offset: number | undefined,
		/** Follows the place. */
		readonly detail = '',
		readonly isLimit = false,
	) {
		super(description);
	}
}
