// Whether a query may recurse, as far as its text shows. A wrong yes costs only the start of a thread.

const DECLARATION = /\bdeclare\b[^;{]*?\bfunction\b[^({]*?([^\s:}(]+)\s*\(/g;
const HAS_FUNCTION = /\bfunction\b|\bfn\s*[({]/;
/** A call of what is no name, or a function that makes one. */
const DYNAMIC_CALL =
	/(?:[$?]\s*[^\s()[\]{},]+|[)\]}.])\s*\((?!:)|=[!?]?>\s*[$(]|=\?>|\b(?:apply|function-lookup)\b/;

export function mayRecurse(text: string): boolean {
	if (/\bimport\b/.test(text)) return true;
	if (!HAS_FUNCTION.test(text)) return false;
	const declared = [...text.matchAll(DECLARATION)];
	const isUnusual =
		/\bdeclare\b/.test(text) && /\(:[^)]*:\)\s*function|function\s*\(:|Q\{|%/.test(text);
	if (isUnusual || DYNAMIC_CALL.test(text)) return true;
	// A circle of calls has one that goes to its own function, or to a later one.
	return declared.some(([, name], index) => {
		const end = declared[index + 1]?.index ?? text.lastIndexOf(';');
		return (
			text
				.slice(0, end)
				.split(name)
				.slice(1)
				.filter((after) => /^\s*[(#]/.test(after)).length !== 1
		);
	});
}
