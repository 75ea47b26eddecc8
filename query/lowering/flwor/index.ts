import type { XQueryX } from '../../../engine/xqueryx.js';
import type { Clause, Clauses, Expressions } from '../../syntax/tree.js';
import type { Scope } from '../scope.js';
import { where } from '../target.js';
import { lowerFor } from './for.js';
import { lowerGroupBy } from './group-by.js';
import { lowerLet } from './let.js';
import { lowerOrderBy } from './order-by.js';
import { Pipeline } from './pipeline.js';
import { lowerWindow } from './window.js';

type Lowering<Written> = (clause: Written, pipeline: Pipeline) => void;

const CLAUSES: { readonly [Kind in keyof Clauses]: Lowering<Clauses[Kind]> } = {
	for: lowerFor,
	let: lowerLet,
	window: lowerWindow,
	'group by': lowerGroupBy,
	'order by': lowerOrderBy,
	where(clause, pipeline) {
		const test = pipeline.scope.lower(clause.test);
		pipeline.add((body) => where(test, body));
	},
	count({ name }, pipeline) {
		const [, position] = pipeline.restart([], (_, [tuples]) => tuples, true);
		pipeline.bind(name, () => position);
	},
};

export function lowerFlwor({ clauses, result }: Expressions['flwor'], scope: Scope): XQueryX {
	const pipeline = new Pipeline(scope);
	for (const clause of clauses) (CLAUSES[clause.kind] as Lowering<Clause>)(clause, pipeline);
	return pipeline.finish(pipeline.scope.lower(result));
}
