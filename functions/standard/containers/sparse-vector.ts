const BITS = 5;
const WIDTH = 1 << BITS;

type Branch = unknown[];

function withElement(
	branch: Branch | undefined,
	shift: number,
	index: number,
	element: unknown,
): Branch {
	const copy = branch === undefined ? [] : branch.slice();
	const position = (index >>> shift) % WIDTH;
	copy[position] =
		shift === 0
			? element
			: withElement(copy[position] as Branch | undefined, shift - BITS, index, element);
	return copy;
}

/** An immutable array with gaps. A changed one shares all but one path of its tree with the old. */
export class SparseVector<Element> {
	private constructor(
		private readonly root: Branch,
		/** How far an index is shifted to give its position in the root. */
		private readonly shift: number,
	) {}

	static of<Element>(elements: readonly Element[]): SparseVector<Element> {
		let level: Branch = [...elements];
		let shift = 0;
		for (; level.length > WIDTH; shift += BITS) {
			const lower = level;
			level = Array.from({ length: Math.ceil(lower.length / WIDTH) }, (_, at) =>
				lower.slice(at * WIDTH, (at + 1) * WIDTH),
			);
		}
		return new SparseVector(level, shift);
	}

	get(index: number): Element | undefined {
		if (index >>> this.shift >= WIDTH) return undefined;
		let found: unknown = this.root;
		for (let { shift } = this; shift >= 0; shift -= BITS) {
			found = (found as Branch | undefined)?.[(index >>> shift) % WIDTH];
		}
		return found as Element | undefined;
	}

	with(index: number, element: Element | undefined): SparseVector<Element> {
		let { root, shift } = this;
		for (; index >>> shift >= WIDTH; shift += BITS) root = [root];
		return new SparseVector(withElement(root, shift, index, element), shift);
	}

	/** In the order of their indexes. */
	elements(): Element[] {
		return this.root.flat(this.shift / BITS).filter((one) => one !== undefined) as Element[];
	}
}
