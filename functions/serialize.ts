import { serializeItems } from '../src/methods/index.js';
import { wrongType } from '../src/model/conversion.js';
import { type Item, MapItem, NodeItem } from '../src/model/items.js';
import { toText } from '../src/output/destinations.js';
import { isParametersElement, parametersFromElement } from '../src/parameters/from-element.js';
import { parametersFromMap, withMapDefaults } from '../src/parameters/from-map.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { SpecRules } from '../src/settings.js';
import type { XPathFunction } from './context/call-context.js';

function readParameters(argument: readonly Item[], rules: SpecRules): ParameterValues {
	if (argument.length === 0) return {};
	const item = argument.length === 1 ? argument[0] : undefined;
	if (item instanceof MapItem) return withMapDefaults(parametersFromMap(item, rules));
	if (item instanceof NodeItem && isParametersElement(item.node)) {
		return parametersFromElement(item.node, item.tree);
	}
	const expected = 'a map or an output:serialization-parameters element';
	throw wrongType('The second argument of serialize', expected, argument);
}

export const fnSerialize: XPathFunction = {
	localName: 'serialize',
	parameters: ['input', 'options'],
	arities: [1, 2],
	returns: 'xs:string',
	isCompanion: false,
	call([items, parameters = []], { environment }) {
		const options = resolveOptions(readParameters(parameters, environment.rules), environment);
		return [toText(() => serializeItems(items, options), options)];
	},
};
