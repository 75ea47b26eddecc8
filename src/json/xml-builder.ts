import { FN_NAMESPACE } from '../model/names.js';
import {
	type PooledName,
	sendAttribute,
	sendText,
	type TreeHandler,
} from '../model/tree-events.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';

const ELEMENTS = ['map', 'array', 'string', 'number', 'boolean', 'null'] as const;
const ATTRIBUTES = ['key', 'escaped-key', 'escaped'] as const;

type Names = Record<(typeof ELEMENTS | typeof ATTRIBUTES)[number], PooledName>;

/** Sends the XML form of JSON (Functions and Operators, 17.4.2). */
export class XmlBuilder implements JsonHandler {
	private readonly names: Names;
	/** For each open map or array, the keys that must not be repeated. */
	private readonly open: (KeyIndex | undefined)[] = [];
	private pendingKey: string | undefined = undefined;
	private isKeyEscaped = false;
	/** The depth of a repeated key, whose value is left out; else 0. */
	private droppedAt = 0;

	constructor(
		private readonly handler: TreeHandler,
		private readonly dropsDuplicates: boolean,
	) {
		const { pool } = handler;
		this.names = Object.fromEntries([
			...ELEMENTS.map((name) => [name, pool.add(name, FN_NAMESPACE)]),
			...ATTRIBUTES.map((name) => [name, pool.add(name)]),
		]);
	}

	startObject(): void {
		this.start(this.names.map);
		this.open.push(this.dropsDuplicates ? new KeyIndex() : undefined);
	}

	key(text: string, isEscaped: boolean): void {
		const { open } = this;
		if (this.droppedAt === 0 && (open[open.length - 1]?.add(text) ?? -1) >= 0)
			this.droppedAt = open.length;
		this.pendingKey = text;
		this.isKeyEscaped = isEscaped;
	}

	endObject(): void {
		this.endArray();
	}

	startArray(): void {
		this.start(this.names.array);
		this.open.push(undefined);
	}

	endArray(): void {
		this.open.pop();
		this.end('');
	}

	string(text: string, isEscaped: boolean): void {
		this.start(this.names.string);
		if (isEscaped && this.droppedAt === 0) sendAttribute(this.handler, this.names.escaped, 'true');
		this.end(text);
	}

	number(text: string): void {
		this.start(this.names.number);
		this.end(text);
	}

	boolean(value: boolean): void {
		this.start(this.names.boolean);
		this.end(String(value));
	}

	null(): void {
		this.start(this.names.null);
		this.end('');
	}

	private start(name: PooledName): void {
		const { handler, names, pendingKey } = this;
		this.pendingKey = undefined;
		if (this.droppedAt > 0) return;
		handler.startElement(name);
		if (pendingKey === undefined) return;
		sendAttribute(handler, names.key, pendingKey);
		if (this.isKeyEscaped) sendAttribute(handler, names['escaped-key'], 'true');
	}

	private end(text: string): void {
		if (this.droppedAt === 0) {
			sendText(this.handler, text);
			this.handler.endElement();
		} else if (this.droppedAt === this.open.length) this.droppedAt = 0;
	}
}
