// fn:put (Update Facility, 2.6.1), with the parameters of fn:serialize.

import { resolveUri } from '../../functions/context/resources.js';
import { descriptionOf, XPathError } from '../../src/errors.js';
import { serializeItems } from '../../src/methods/index.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { toChunks } from '../../src/output/destinations.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import { define } from '../library/define.js';
import { parametersForFile } from '../library/file-parameters.js';
import type { BuiltNode } from '../nodes/built-node.js';
import type { QueryNode } from '../nodes/node.js';
import { copyModeOf } from '../plans/updater.js';
import { type Frame, type Run, runOf } from '../runtime/run.js';
import { applyUpdates } from './apply.js';
import type { Update } from './primitives.js';

function absoluteUri(href: string, baseUri: string | undefined): string {
	try {
		return resolveUri(href, baseUri);
	} catch (cause) {
		throw new XPathError('FOUP0002', descriptionOf(cause as XPathError).replace('read', 'write'), {
			cause,
		});
	}
}

export const fnPut = define(
	'put($node as node(), $href as xs:string, $options as item()? := ()) as empty-sequence()',
	{
		isUpdating: true,
		compile({ args, scope, site }) {
			const [readNode, readHref, readOptions] = args();
			const mode = copyModeOf(scope);
			scope.linker.updating.puts = true;
			const evaluate = site.guard((frame: Frame) => {
				const [run, target] = [runOf(frame), readNode(frame)];
				if (target.kind !== DOCUMENT_NODE && target.kind !== ELEMENT_NODE)
					throw new XPathError('FOUP0001', 'Only a document or an element can be put.');
				const [href, given] = [readHref(frame), readOptions(frame)];
				const { environment } = run.contextFor(scope.statics);
				const options = resolveOptions(parametersForFile(given, environment.rules), environment);
				run.effects++;
				run.updates.push({
					action: 'put',
					target,
					uri: absoluteUri(href, environment.baseUri),
					options,
					site,
					mode,
				});
				return null;
			});
			return { evaluate, category: 'updating' };
		},
	},
);

/** Applies the updates. What is put has their changes, and waits among the run's deliveries. */
export function applyWithPuts(
	updates: readonly Update[],
	{ surroundings }: Run,
): Map<QueryNode, BuiltNode> {
	const { roots, puts } = applyUpdates(updates);
	for (const { target, uri, options, site } of puts) {
		site.guard(() => {
			const add = surroundings.deliveries.open(uri);
			for (const chunk of toChunks((settled) => serializeItems([target], settled), options))
				add(chunk);
		})();
	}
	return roots;
}
