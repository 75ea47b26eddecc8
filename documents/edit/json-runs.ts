import { ArrayItem, MapItem, memberAt, type Value } from '../../src/model/items.js';

export type Container = MapItem | ArrayItem;

/** Stands for several members that are written as they were. */
const someMembers = (): Value => new ArrayItem([]);
const NO_RUNS: ReadonlyMap<number, number> = new Map();
const SHORTEST_RUN = 100;

/**
 * In a long array, all that stays between the first member and an edit, or between that and the last,
 * counts as one member. `runs` has the length of each such run, by its new index.
 */
export function withRunsAsOne(
	old: Container,
	value: Container,
): [old: Container, value: Container, runs: ReadonlyMap<number, number>] {
	const size = Math.min(old.size, value.size);
	if (old instanceof MapItem || size < SHORTEST_RUN) return [old, value, NO_RUNS];
	let [same, sameAtEnd] = [0, 0];
	while (same < size && Object.is(memberAt(old, same), memberAt(value, same))) same++;
	while (
		same + sameAtEnd < size &&
		Object.is(memberAt(old, old.size - 1 - sameAtEnd), memberAt(value, value.size - 1 - sameAtEnd))
	)
		sameAtEnd++;
	const [leading, trailing] = [same - 2, sameAtEnd - 2].map((length) =>
		length < SHORTEST_RUN ? 0 : length,
	);
	const [first, second] = [someMembers(), someMembers()];
	const folded = (array: Container): ArrayItem => {
		const members: Value[] = leading > 0 ? [memberAt(array, 0), first] : [];
		const end = trailing > 0 ? array.size - 1 - trailing : array.size;
		for (let index = leading > 0 ? 1 + leading : 0; index < end; index++)
			members.push(memberAt(array, index));
		if (trailing > 0) members.push(second, memberAt(array, array.size - 1));
		return new ArrayItem(members);
	};
	const shorter = folded(old);
	return [
		shorter,
		folded(value),
		new Map([
			[shorter.members.indexOf(first), leading],
			[shorter.members.indexOf(second), trailing],
		]),
	];
}
