// Functions and Operators, 4.9. Each generator is a state of 32 bits, so the same seed gives the same.

import { mapOf } from '../../functions/standard/containers/map-builder.js';
import { FunctionItem, type Item, itemsOf, type MapItem } from '../../src/model/items.js';
import { type Type, typeNamed } from '../types/subtyping.js';

const GOLDEN_RATIO = 0x9e3779b9;

const GENERATOR: Type = {
	item: {
		kind: 'map',
		key: typeNamed('string').item,
		value: typeNamed('item()'),
	},
	occurrence: '',
	text: 'map(xs:string, item())',
};

/** The finalizer of MurmurHash3. */
function scramble(bits: number): number {
	const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
	const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
	return (twice ^ (twice >>> 16)) >>> 0;
}

/** From 0 up to but without 1. */
function numberAt(state: number): number {
	return (scramble(state) * 2 ** 21 + (scramble(~state) >>> 11)) / 2 ** 53;
}

function permute(items: readonly Item[], state: number): Item[] {
	const shuffled = [...items];
	for (let index = shuffled.length - 1; index > 0; index--) {
		const other = Math.floor(numberAt(scramble(state) + index * GOLDEN_RATIO) * (index + 1));
		[shuffled[index], shuffled[other]] = [shuffled[other], shuffled[index]];
	}
	return shuffled;
}

function generatorAt(state: number): MapItem {
	const next = (): Item[] => [generatorAt((state + GOLDEN_RATIO) | 0)];
	return mapOf([
		['number', numberAt(state)],
		[
			'next',
			new FunctionItem(undefined, 0, next, undefined, { parameters: [], returns: GENERATOR }),
		],
		['permute', new FunctionItem(undefined, 1, (value) => permute(itemsOf(value), state))],
	]);
}

export function randomGenerator(seed: string): MapItem {
	let state = 0;
	for (let index = 0; index < seed.length; index++)
		state = scramble(state + GOLDEN_RATIO + seed.charCodeAt(index));
	return generatorAt(state);
}
