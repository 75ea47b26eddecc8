// The function modules that come with an entry point of their own.

export const FILE_NAMESPACE = 'http://expath.org/ns/file';

export const BINARY_NAMESPACE = 'http://expath.org/ns/binary';

/** By their prefixes, which need no declaration. */
export const MODULE_NAMESPACES: ReadonlyMap<string, string> = new Map([
	['file', FILE_NAMESPACE],
	['bin', BINARY_NAMESPACE],
]);

export const NEEDS_FILE_SYSTEM =
	"the file: functions need the option fileSystem, from fileSystem(folder) of 'fontoxpath-serialize/node'";

export function isModuleNamespace(uri: string): boolean {
	return [...MODULE_NAMESPACES.values()].includes(uri);
}
