// fn:function-lookup, which finds what a reference written in its place would.

import type { Item, TypedAtomic } from '../../src/model/items.js';
import { type Name, uriQualifiedName } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { Plan } from '../plans/plan.js';
import type { Focus } from '../plans/scope.js';
import { Layout } from '../plans/variables.js';
import { type Frame, runOf } from '../runtime/run.js';
import { define } from './define.js';

const PARTS = ['item', 'position', 'size'] as const;

export const fnFunctionLookup = define(
	'function-lookup($name as xs:QName, $arity as xs:integer) as function(*)?',
	{
		compile({ args, scope, site, find }) {
			scope.linker.effects.callAny();
			const [readName, readArity] = args();
			const { focus: outer } = scope;
			const readers = PARTS.map((part) => outer && scope.read(outer[part]));
			const known = new Map<string, { plan: Plan | undefined; focus: Focus; layout: Layout }>();
			const evaluate = site.guard((frame: Frame): Sequence => {
				const name = (readName(frame) as TypedAtomic).name as Name;
				const arity = readArity(frame);
				const key = `${uriQualifiedName(name)}#${arity}`;
				let found = known.get(key);
				if (found === undefined) {
					const layout = new Layout();
					const inner = scope
						.with({ layout, loops: [], bindings: undefined, tryDepth: 0 })
						.refocused();
					found = { plan: find(name, arity, inner, site.at), focus: inner.focus, layout };
					if (found.plan !== undefined) known.set(key, found);
				}
				const own: Frame = new Array(found.layout.size);
				own[0] = runOf(frame);
				for (const [index, part] of PARTS.entries())
					own[found.focus[part].slot] = readers[index]?.(frame);
				return (found.plan?.evaluate(own) as Item | undefined) ?? null;
			});
			return { evaluate };
		},
	},
);
