// Everyday queries over orders and a map of users, each with the same work done in JavaScript.

import { strict as assert } from 'node:assert';

interface Order {
	readonly id: string;
	readonly user: string;
	readonly status: string;
	readonly total: number;
}

export interface Shop {
	readonly orders: readonly Order[];
	readonly users: Readonly<Record<string, { readonly name: string; readonly age: number }>>;
}

const STATUSES = ['new', 'paid', 'sent', 'returned'];

export function generateShop(size: number): Shop {
	const indexes = Array.from({ length: size }, (_, index) => index);
	return {
		orders: indexes.map((index) => ({
			id: `o${index}`,
			user: `u${(index * index + 7 * index) % size}`,
			status: STATUSES[index % STATUSES.length],
			total: ((index * 7919) % 100_003) / 4,
		})),
		users: Object.fromEntries(
			indexes.map((index) => [`u${index}`, { name: `User ${index}`, age: 18 + (index % 60) }]),
		),
	};
}

interface QueryCase {
	/** Over `$d`, the parsed text. Its result is one number or string. */
	readonly query: string;
	/** For a peer that has only XPath. */
	readonly xpath?: string;
	/** For `parse-json`. */
	readonly options?: string;
	readonly expected: (shop: Shop) => unknown;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0);
const totalOf = ({ orders }: Shop): number => sum(orders.map(({ total }) => total));
const buyersOf = ({ orders }: Shop): number => new Set(orders.map(({ user }) => user)).size;

export const QUERY_CASES: Readonly<Record<string, QueryCase>> = {
	'wildcard sum': { query: 'sum($d?orders?*?total)', expected: totalOf },
	'join by lookup': {
		query: 'sum(for $o in $d?orders?* return $d?users($o?user)?age)',
		expected: ({ orders, users }) => sum(orders.map(({ user }) => users[user].age)),
	},
	'keys and get': {
		query: 'sum(for $k in map:keys($d?users) return map:get($d?users, $k)?age)',
		expected: ({ users }) => sum(Object.values(users).map(({ age }) => age)),
	},
	'index by merge': {
		query: 'map:size(map:merge($d?orders?* ! map:entry(?user, .)))',
		expected: buyersOf,
	},
	'index by put': {
		query:
			'map:size(fold-left($d?orders?*, map {}, function($m, $o) { map:put($m, $o?user, $o) }))',
		expected: buyersOf,
	},
	'distinct values': { query: 'count(distinct-values($d?orders?*?user))', expected: buyersOf },
	grouping: {
		query: 'sum(for $o in $d?orders?* group by $user := $o?user return sum($o?total))',
		xpath: `sum(map:for-each(map:merge($d?orders?* ! map:entry(?user, .), map { 'duplicates': 'combine' }),
			function($user, $o) { sum($o?total) }))`,
		expected: totalOf,
	},
	'sort by key': {
		query: 'string-join(sort($d?orders?*, (), function($o) { $o?total })?id)',
		expected: ({ orders }) =>
			orders
				.toSorted((a, b) => a.total - b.total)
				.map(({ id }) => id)
				.join(''),
	},
	'reshaping to JSON': {
		query: `serialize(array { $d?orders?* ! map { 'order': ?id, 'state': ?status } },
			map { 'method': 'json' })`,
		expected: ({ orders }) => orders.map(({ id, status }) => ({ order: id, state: status })),
	},
	'regex filter': {
		query: "count($d?orders?*[matches(?user, '^U[0-9]*[27]$', 'i')])",
		expected: ({ orders }) => orders.filter(({ user }) => /[27]$/.test(user)).length,
	},
	'number-parser': {
		query: 'sum($d?orders?*?total)',
		options: "map { 'number-parser': function($text) { xs:decimal($text) } }",
		expected: totalOf,
	},
};

export function withParsing(queryCase: QueryCase, query = queryCase.query): string {
	return `let $d := parse-json($json, ${queryCase.options ?? 'map {}'}) return ${query}`;
}

export function checkAnswer(result: string, expected: unknown): void {
	assert.deepEqual(typeof expected === 'string' ? result : JSON.parse(result), expected);
}
