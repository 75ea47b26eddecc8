// fn:parse-uri and fn:build-uri.

import { type OptionValues, readOptions } from '../functions/context/options.js';
import { entriesOf } from '../functions/standard/containers/edited-map.js';
import { mapOf } from '../functions/standard/containers/map-builder.js';
import { merge } from '../functions/standard/containers/maps.js';
import { stringOf } from '../functions/standard/strings.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { hex, quote, XPathError } from '../src/errors.js';
import { asBoolean } from '../src/model/conversion.js';
import {
	type Atomic,
	anyInteger,
	type Item,
	itemsOf,
	type MapItem,
	stringValue,
	toValue,
	type Value,
} from '../src/model/items.js';
import { DRAFT_RULES } from '../src/settings.js';
import { callOlder } from './older.js';
import { entries, field } from './records.js';
import { decodeFromUri } from './strings.js';

const OPTIONS = {
	'allow-deprecated-features': asBoolean,
	'omit-default-ports': asBoolean,
	'unc-path': asBoolean,
};
type Options = OptionValues<typeof OPTIONS>;

const DEFAULT_PORTS = new Map(Object.entries({ http: '80', https: '443', ftp: '21', ssh: '22' }));
const NOT_HIERARCHICAL = /^(?:jar|mailto|news|tag|tel|urn)$/i;

function cut(text: string, mark: string): [before: string, after: string | undefined] {
	const at = text.indexOf(mark);
	return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function allowedUserInfo(userinfo: string | undefined, options: Options): string | undefined {
	return options['allow-deprecated-features'] || !/:./s.test(userinfo ?? '') ? userinfo : undefined;
}

function allowedPort(
	port: string | undefined,
	scheme: string | undefined,
	options: Options,
): string | undefined {
	return options['omit-default-ports'] && DEFAULT_PORTS.get(scheme?.toLowerCase() ?? '') === port
		? undefined
		: port;
}

function parseAuthority(
	authority: string,
	scheme: string | undefined,
	options: Options,
): Record<string, Value | undefined> {
	const [, userinfo, host, port] =
		/^(?:([^@]*)@)?(\[[^\]]*\]|[^[:][^:]*|)(?::([^:]*))?$/s.exec(authority) ?? [];
	if (host === undefined && /^(?:[^@]*@)?\[/.test(authority))
		throw new XPathError(
			'FOUR0001',
			`The authority ${quote(authority)} has no closing bracket, or more after it.`,
		);
	const number = /^\d+$/.test(port ?? '') ? allowedPort(port, scheme, options) : undefined;
	return {
		authority,
		userinfo: allowedUserInfo(userinfo, options) || undefined,
		host: host || undefined,
		port: number && anyInteger(number),
	};
}

function parseQuery(query: string): MapItem {
	const pairs = query.split('&').map((pair) => {
		const [key, value] = cut(pair, '=').map(
			(part) => part && decodeFromUri(part.replaceAll('+', ' ')),
		);
		return mapOf([value === undefined ? ['', key as string] : [key as string, value]]);
	});
	return merge(pairs, 'combine');
}

function parseUri(uri: string, options: Options): MapItem {
	const [located, fragment] = cut(uri.replaceAll('\\', '/'), '#');
	const [resource, query] = cut(located, '?');
	const [, written, rest = resource] = /^([A-Za-z][A-Za-z\d+.-]+):(.*)$/s.exec(resource) ?? [];
	const mayBeFile = written === undefined || written.toLowerCase() === 'file';
	const drive = mayBeFile ? /^\/*([A-Za-z])[:|](.*)$/s.exec(rest) : null;
	const scheme: string | undefined = written ?? (drive || options['unc-path'] ? 'file' : undefined);
	let path = drive ? `/${drive[1]}:${drive[2]}` : rest;
	const hierarchical = NOT_HIERARCHICAL.test(scheme ?? '')
		? false
		: path === ''
			? undefined
			: path.startsWith('/');
	let authority: string | undefined;
	if (scheme?.toLowerCase() === 'file')
		path = path.replace(/^\/{2,}/, options['unc-path'] ? '//' : '/');
	else if (hierarchical) [, authority, path] = /^\/\/([^/]*)(.*)$/s.exec(path) ?? ['', '', path];
	return entries({
		uri,
		scheme,
		hierarchical,
		absolute: (written !== undefined && !fragment && hierarchical) || undefined,
		...(authority ? parseAuthority(authority, scheme, options) : {}),
		path: path || undefined,
		query: query || undefined,
		fragment: fragment ? decodeFromUri(fragment) : undefined,
		'path-segments': path ? toValue(path.split('/').map(decodeFromUri)) : undefined,
		'query-parameters': query ? parseQuery(query) : undefined,
		filepath: mayBeFile && path ? decodeFromUri(drive ? path.slice(1) : path) : undefined,
	});
}

/** Escapes the controls, the space and these characters. */
function escaper(characters: string): (item: Item) => string {
	const special = new RegExp(`[\\0- %#[\\]${characters}]`, 'g');
	return (item) => stringOf(item).replace(special, (one) => `%${hex(one.charCodeAt(0), 2)}`);
}

const [inSegment, inQuery, inFragment] = ['/?', '=&+', ''].map(escaper);

function buildUri(parts: MapItem, options: Options): string {
	const text = (name: string): string | undefined => {
		const value = field<Atomic>(parts, name);
		return value === undefined ? value : stringValue(value);
	};
	const scheme = text('scheme');
	const isHierarchical =
		field(parts, 'hierarchical') !== false && !NOT_HIERARCHICAL.test(scheme ?? '');
	const [userinfo, host, port] = [
		allowedUserInfo(text('userinfo'), options),
		text('host'),
		allowedPort(text('port'), scheme, options),
	];
	const authority =
		(userinfo ?? host ?? port) === undefined
			? text('authority')
			: `${userinfo ? `${userinfo}@` : ''}${host ?? ''}${port ? `:${port}` : ''}`;
	const segments = itemsOf(field(parts, 'path-segments') ?? null);
	const path =
		segments.length > 0
			? segments.map(isHierarchical ? inSegment : stringOf).join('/')
			: (text('path') ?? '');
	const parameters = field<MapItem>(parts, 'query-parameters');
	const query = parameters
		? entriesOf(parameters)
				.flatMap(([key, values]) =>
					itemsOf(values).map((value) => (key === '' ? '' : `${inQuery(key)}=`) + inQuery(value)),
				)
				.join('&')
		: text('query');
	const fragment = text('fragment');
	const hasSlashes =
		authority !== undefined || (scheme !== undefined && isHierarchical && /^(?:\/|$)/.test(path));
	return `${scheme ? `${scheme}:` : ''}${hasSlashes ? '//' : ''}${authority ?? ''}${path}${query ? `?${query}` : ''}${fragment ? `#${inFragment(fragment)}` : ''}`;
}

export const URI_FUNCTIONS: readonly LibraryFunction[] = [
	define('parse-uri($value as xs:string?, $options as map(*)? := ()) as fn:uri-structure-record?', {
		run: (uri, options) =>
			uri === undefined ? null : parseUri(uri, readOptions(options, OPTIONS, DRAFT_RULES)),
	}),
	define('resolve-uri($href as xs:string?, $base as xs:string? := ()) as xs:anyURI?', {
		run: (href, base, context) =>
			callOlder('resolve-uri', href, base?.replace(/#.*/s, ''), context),
	}),
	define('build-uri($parts as fn:uri-structure-record, $options as map(*)? := ()) as xs:string', {
		run: (parts, options) => buildUri(parts, readOptions(options, OPTIONS, DRAFT_RULES)),
	}),
];
