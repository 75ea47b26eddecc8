import { readParameters } from '../../functions/serialize.js';
import { asBoolean } from '../../src/model/conversion.js';
import { type Item, MapItem, membersOf, stringValue } from '../../src/model/items.js';
import { findParameter, PARAMETERS, type ParameterValues } from '../../src/parameters/table.js';
import type { SpecRules } from '../../src/settings.js';

/** As for fn:serialize, but `yes` and `no` are taken too, as scripts for BaseX have them. */
export function parametersForFile(item: Item | undefined, rules: SpecRules): ParameterValues {
	if (!(item instanceof MapItem)) return readParameters(item, rules);
	const members = membersOf(item).map((value, index) => {
		const name = findParameter('', stringValue(item.keys[index]));
		const isWord =
			(value === 'yes' || value === 'no') && name && PARAMETERS[name].fromItems === asBoolean;
		return isWord ? value === 'yes' : value;
	});
	return readParameters(new MapItem(item.keys, members, item.hasDistinctKeys), rules);
}
