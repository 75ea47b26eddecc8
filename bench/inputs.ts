// The benchmark's input: real files from a folder, or generated ones of a like shape and size.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Inputs {
	/** Running text with some inline markup, as xmark.xml has. */
	readonly xml: string;
	/** Many small objects, indented, as citm_catalog.json has. */
	readonly objects: string;
	/** Pairs of long numbers, as canada.json has. */
	readonly numbers: string;
}

const WORDS =
	'lot bid seller buyer price reserve shipping antique mint condition rare signed'.split(' ');

function times<T>(count: number, make: (index: number) => T): T[] {
	return Array.from({ length: count }, (_, index) => make(index));
}

function sentence(seed: number, length: number): string {
	return times(length, (index) => WORDS[(seed * 7 + index * index) % WORDS.length]).join(' ');
}

export function generateXml(items: number): string {
	const item = (id: number): string =>
		`<item id="item${id}">\n<name>${sentence(id, 3)}</name>\n<quantity>${id % 9}</quantity>\n` +
		`<category ref="c${id % 40}"/>\n<description>\n<text>${sentence(id, 25)} ` +
		`<keyword>${sentence(id + 1, 3)}</keyword> ${sentence(id + 2, 15)}</text>\n</description>\n</item>\n`;
	return `<site>\n${times(items, item).join('')}</site>`;
}

export function generateRows(count: number): string {
	const row = (id: number): string =>
		`<row id="r${id}" g="g${id % 100}"><v>${(id * 7919) % 10_007}</v></row>\n`;
	return `<rows>\n${times(count, row).join('')}</rows>`;
}

/** As JSON Lines. */
export function generateTable(rows: number): string {
	const row = (id: number): string =>
		`${id},user${(id * 31) % 5000},${['Oslo', 'Lima', '"Bern, BE"'][id % 3]},${(id * 7919) % 10_007},2024-01-${10 + (id % 19)}\n`;
	return `id,name,city,amount,day\n${times(rows, row).join('')}`;
}

export function generateLog(records: number): string {
	const record = (id: number): object => ({
		id,
		level: ['info', 'info', 'warning', 'error'][id % 4],
		user: { name: `user${(id * 31) % 5000}`, age: 18 + (id % 60) },
		tags: times(id % 4, (index) => WORDS[(id + index) % WORDS.length]),
	});
	return times(records, (id) => `${JSON.stringify(record(id))}\n`).join('');
}

export function generateObjects(performances: number): string {
	const performance = (id: number): object => ({
		id: 339_000_000 + id,
		name: id % 3 === 0 ? null : `Soirée ${sentence(id, 2)}`,
		prices: times(4, (index) => ({
			amount: 9500 * (index + 1) + id,
			categoryId: 338_000_000 + index,
		})),
		seats: times(4, (index) => ({
			areas: times(9, (area) => ({ areaId: 205_000_000 + area, blockIds: [] })),
			categoryId: 338_000_000 + index,
		})),
	});
	return JSON.stringify({ performances: times(performances, performance) }, null, 4);
}

function generateNumbers(points: number): string {
	const ring = (start: number): number[][] =>
		times(100, (index) => [
			-65 + Math.sin(start + index / 100),
			43 + Math.cos(start + index / 100),
		]);
	return JSON.stringify({ type: 'Polygon', coordinates: times(points / 100, ring) });
}

export function loadInputs(folder: string | undefined): Inputs {
	if (folder === undefined) {
		return {
			xml: generateXml(8000),
			objects: generateObjects(250),
			numbers: generateNumbers(55_000),
		};
	}
	const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
	return {
		xml: read('xmark.xml'),
		objects: read('citm_catalog.json'),
		numbers: read('canada.json'),
	};
}

/** Rows that refer to one another, for the lookups that are easily made quadratic. */
export function generateLinks(count: number): string {
	const day = (id: number): string => new Date(id * 86_400_000).toISOString().slice(0, 10);
	const a = (id: number): string =>
		`<a id="a${id % (count - 7)}" ref="b${(id * 3) % (2 * count)}" n="${(id * 7919) % 10_007}" g="g${id % 2}" day="${day(2 * id)}"/>\n`;
	const b = (id: number): string => `<b id="b${id}" day="${day(id)}"/>\n`;
	return `<r><as>${times(count, a).join('')}</as><bs>${times(count, b).join('')}</bs></r>`;
}

export function generateFeed(entries: number): string {
	const entry = (id: number): string =>
		`<entry xml:lang="${['de', 'ru', 'ja'][id % 3]}"><id>urn:entry:${id}</id><title>Größe ${id} — новости 東京 &amp; ${sentence(id, 3)}</title>` +
		`<dc:creator>Zoë ${id % 500}</dc:creator><m:views>${(id * 31) % 1009}</m:views><summary>${sentence(id, 12)} «${WORDS[id % 7]}»</summary></entry>\n`;
	const namespaces =
		'xmlns="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:m="urn:metrics"';
	return `<feed ${namespaces}>\n${times(entries, entry).join('')}</feed>`;
}
