import { descriptionOf, XPathError } from '../errors.js';
import { namespacesOf } from '../model/ancestry.js';
import type { NodeItem } from '../model/items.js';
import { ELEMENT_NODE } from '../model/tree.js';
import { type Output, PIECE_LENGTH, type Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { MarkupHandler, StartTag } from './events.js';
import { describePath } from './node-path.js';
import { joinsText } from './pipeline.js';
import { type TreeEvent, TreeReader } from './tree-reader.js';

/**
 * A large DOM is scattered through memory. In a loop that only reads, the processor waits for many
 * nodes at once, which saves a quarter of the time over reading and writing each in turn.
 */
const BATCH_SIZE = 512;

/** A part of a constructed tree takes along the namespaces that it inherits there. */
function inherit(tag: StartTag, item: NodeItem): void {
	if (tag.isFromHtml || item.tree.ancestors?.(item.origin) === undefined) return;
	tag.namespaces = Array.from(namespacesOf(item), ([prefix, namespaceURI]) => ({
		prefix,
		namespaceURI,
	}));
}

/** Sends nodes down the pipeline as events. */
export class TreeWalker {
	private readonly batch: TreeEvent[] = [];

	constructor(
		private readonly next: MarkupHandler,
		private readonly output: Output,
		private readonly options: OutputOptions,
	) {}

	*walk(item: NodeItem): Steps {
		const reader = new TreeReader(item.node, item.tree, this.options);
		for (let sent = 0, count = BATCH_SIZE; count === BATCH_SIZE; sent += count) {
			count = reader.read(this.batch, BATCH_SIZE);
			if (sent === 0 && item.node.nodeType === ELEMENT_NODE)
				inherit(this.batch[0] as StartTag, item);
			this.sendBatch(count, item, sent);
			if (this.output.isFull) yield;
		}
	}

	private sendBatch(count: number, item: NodeItem, sent: number): void {
		const { batch, next } = this;
		let index = 0;
		try {
			for (; index < count; index++) {
				const event = batch[index];
				if (typeof event === 'string') {
					if (event.length > PIECE_LENGTH) this.sendLongText(event, item, sent + index);
					else next.text(event);
				} else if (event === null) next.endElement();
				else if (typeof event === 'function') event(next);
				else next.startElement(event);
			}
		} catch (error) {
			throw this.withPlace(error, item, sent + index);
		}
	}

	/** Long text is escaped only as it is taken from the output, and so fails only then. */
	private sendLongText(text: string, item: NodeItem, ordinal: number): void {
		this.output.explain = (error) => this.withPlace(error, item, ordinal);
		this.next.text(text);
		this.output.explain = undefined;
	}

	/** Reads the tree again, so that no place has to be kept for the events that go well. */
	private withPlace(error: unknown, { node, tree }: NodeItem, ordinal: number): unknown {
		if (!(error instanceof XPathError) || !error.code.startsWith('SERE')) return error;
		const reader = new TreeReader(node, tree, this.options, tree.children);
		const last: TreeEvent[] = [];
		for (let count = 0; count < ordinal; count++) reader.read(last, 1);
		// Text that is joined up goes on only with the next event, which may then be blameless.
		const mayBeText = typeof last[0] === 'string' && joinsText(this.options);
		const parentSteps = mayBeText ? reader.steps().slice(1) : [];
		reader.read(last, 1);
		const place = mayBeText
			? `in ${describePath(parentSteps)}`
			: `at ${describePath(reader.steps())}`;
		return new XPathError(error.code, `${descriptionOf(error)} It is ${place}.`, { cause: error });
	}
}
