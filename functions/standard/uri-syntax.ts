// RFC 3986. URL would not do: it rewrites case, ports and every character outside ASCII.

const PARTS = /^([A-Za-z][A-Za-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

function partsOf(uri: string): (string | undefined)[] {
	return (PARTS.exec(uri) as RegExpExecArray).slice(1);
}

export function isAbsolute(uri: string): boolean {
	return partsOf(uri)[0] !== undefined;
}

/** Allows what an IRI or a file name may have, but not what changes how the parts are told. */
export function isValidReference(uri: string): boolean {
	const [scheme, authority, path = '', , fragment = ''] = partsOf(uri);
	const looksAbsolute = scheme === undefined && authority === undefined && /^[^/]*:/.test(path);
	return !looksAbsolute && !fragment.includes('#', 1) && !/%(?![\dA-Fa-f]{2})/.test(uri);
}

/** Whether a relative reference can be resolved against it. */
export function isValidBase(uri: string): boolean {
	const [scheme, authority, path = '', , fragment] = partsOf(uri);
	const isHierarchical = authority !== undefined || path.startsWith('/');
	return scheme !== undefined && isHierarchical && fragment === undefined && isValidReference(uri);
}

/** 5.2.4 */
function removeDotSegments(path: string): string {
	const segments = path.split('/');
	const kept: string[] = [];
	for (const [index, segment] of segments.entries()) {
		if (segment === '..' && (kept.length > 1 || kept[0] !== '')) kept.pop();
		if (segment !== '.' && segment !== '..') kept.push(segment);
		else if (index === segments.length - 1) kept.push('');
	}
	return kept.join('/');
}

/** 5.2.2. An absolute reference is left as it is. */
export function resolveReference(reference: string, base: string): string {
	if (isAbsolute(reference)) return reference;
	const [, authority, path = '', query, fragment = ''] = partsOf(reference);
	const [scheme = '', baseAuthority, basePath = '', baseQuery] = partsOf(base);
	const start = scheme + (authority ?? baseAuthority ?? '');
	if (authority === undefined && path === '')
		return start + basePath + (query ?? baseQuery ?? '') + fragment;
	const folder =
		baseAuthority !== undefined && basePath === '' ? '/' : basePath.replace(/[^/]*$/, '');
	const isRooted = authority !== undefined || path.startsWith('/');
	return start + removeDotSegments(isRooted ? path : folder + path) + (query ?? '') + fragment;
}
