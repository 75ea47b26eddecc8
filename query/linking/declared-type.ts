// A type that a prolog names. Only a record may refer to itself.

import { lexicalName, type Name } from '../../src/model/names.js';
import { RESERVED_NAMESPACES } from '../compiler/annotations.js';
import { resolveItemType } from '../compiler/types.js';
import type { Scope } from '../plans/scope.js';
import type { Declarations } from '../syntax/tree.js';
import type { ResolvedItemType } from '../types/subtyping.js';

export class DeclaredType {
	readonly name: Name;
	private resolved: ResolvedItemType | undefined = undefined;
	private isResolving = false;

	constructor(
		readonly declaration: Declarations['type'],
		private readonly scope: Scope,
	) {
		this.name = scope.resolveElement(declaration.name);
		if (RESERVED_NAMESPACES.has(this.name.namespaceURI))
			throw scope.error(
				'XQST0045',
				`no type can be declared in ${this.name.namespaceURI}`,
				declaration.at,
			);
	}

	resolve(): ResolvedItemType {
		if (this.resolved) return this.resolved;
		const { declaration, scope } = this;
		const { type, isRecord, at } = declaration;
		if (this.isResolving)
			throw scope.error('XQST0140', `the type ${lexicalName(this.name)} is defined by itself`, at);
		this.isResolving = true;
		if (isRecord) this.resolved = { kind: 'record', name: lexicalName(this.name) };
		this.resolved = Object.assign(this.resolved ?? {}, resolveItemType(type, scope));
		return this.resolved;
	}
}
