// The names that a host resolves for a query. A linked query holds for as long as the answers do.

import type { HostNames } from '../../engine/host-call.js';
import type { ExpandedName } from '../../src/model/names.js';
import type { ModuleTree, QName } from '../syntax/tree.js';

type Question = (names: HostNames) => string | undefined;

/** Keeps the answers, but not the resolvers, which may hold a run's data. */
export class AskedNames {
	private readonly answers = new Map<string, readonly [Question, string | undefined]>();
	private readonly imports: string | undefined;
	private names: HostNames | undefined;

	constructor(names: HostNames) {
		this.names = names;
		this.imports = importsKey(names);
	}

	namespaceOf(prefix: string): string | undefined {
		return this.ask(prefix, ({ namespaceResolver }) => namespaceResolver?.(prefix) ?? undefined);
	}

	functionNameOf({ prefix, localName }: QName, arity: number): ExpandedName | undefined {
		const answer = this.ask(`${prefix}:${localName}#${arity}`, (names) => {
			const name = names.functionNameResolver?.({ prefix, localName }, arity);
			if (name) return `${name.localName} ${name.namespaceURI ?? ''}`;
			const uri = prefix === '' ? names.defaultFunctionNamespaceURI : undefined;
			return uri === undefined ? uri : `${localName} ${uri ?? ''}`;
		});
		const [, local, namespaceURI] = /^(\S+) (.*)$/s.exec(answer ?? '') ?? [];
		return answer === undefined ? answer : { localName: local, namespaceURI };
	}

	/** Linking has ended. */
	close(): void {
		this.names = undefined;
	}

	holdFor(names: HostNames): boolean {
		for (const [question, answer] of this.answers.values())
			if (question(names) !== answer) return false;
		return importsKey(names) === this.imports;
	}

	private ask(key: string, question: Question): string | undefined {
		if (this.names && !this.answers.has(key))
			this.answers.set(key, [question, question(this.names)]);
		return this.answers.get(key)?.[1];
	}
}

function importsKey({ moduleImports }: HostNames): string | undefined {
	return moduleImports ? JSON.stringify(moduleImports) : undefined;
}

/** The query's own declarations go first. */
export function withImports(tree: ModuleTree, { moduleImports }: HostNames): ModuleTree {
	const declarations = [...tree.declarations];
	for (const [prefix, uri] of Object.entries(moduleImports ?? {})) {
		if (!declarations.some((one) => 'prefix' in one && one.prefix === prefix))
			declarations.push({ kind: 'namespace', prefix, uri, at: 0 });
		if (!declarations.some((one) => one.kind === 'import' && one.uri === uri))
			declarations.push({ kind: 'import', prefix: undefined, uri, locations: [], at: 0 });
	}
	return { ...tree, declarations };
}
