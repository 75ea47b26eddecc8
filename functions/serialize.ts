import { serializeItems } from '../src/methods/index.js';
import { wrongType } from '../src/model/conversion.js';
import { type Item, MapItem, NodeItem } from '../src/model/items.js';
import { listOf } from '../src/model/sequences.js';
import { toText } from '../src/output/destinations.js';
import { isParametersElement, parametersFromElement } from '../src/parameters/from-element.js';
import { parametersFromMap, withMapDefaults } from '../src/parameters/from-map.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { SpecRules } from '../src/settings.js';
import { define } from './declarations/define.js';

export function readParameters(item: Item | undefined, rules: SpecRules): ParameterValues {
	if (item === undefined) return {};
	if (item instanceof MapItem) return withMapDefaults(parametersFromMap(item, rules));
	if (item instanceof NodeItem && isParametersElement(item.node)) {
		return parametersFromElement(item.node, item.tree);
	}
	const expected = 'a map or an output:serialization-parameters element';
	throw wrongType('The second argument of serialize', expected, [item]);
}

export const fnSerialize = define(
	'serialize($input as item()*, $options as item()? := ()) as xs:string',
	{
		overridesHost: true,
		callsOptions: true,
		run(input, parameters, { environment }) {
			const options = resolveOptions(readParameters(parameters, environment.rules), environment);
			return toText(() => serializeItems(listOf(input), options), options);
		},
	},
);
