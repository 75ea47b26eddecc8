import { XPathError } from '../errors.js';
import type { MarkupHandler } from '../markup/events.js';
import { Filter } from '../markup/filters/filter.js';
import { createPipeline } from '../markup/pipeline.js';
import { Encoder, forBytes } from '../output/destinations.js';
import { Output } from '../output/output.js';
import {
	type HostParameters,
	parametersFromHost,
	SERIALIZE_SETTINGS,
	type SerializeSettings,
} from '../parameters/from-host.js';
import { withMapDefaults } from '../parameters/from-map.js';
import { overrideParameters } from '../parameters/read.js';
import { type OutputOptions, resolveOptions } from '../parameters/resolve.js';
import type { ParameterValues } from '../parameters/table.js';
import { resolvePolicy } from '../settings.js';
import { CheckedReceiver } from './checked-receiver.js';
import { ContentLookahead } from './content-lookahead.js';
import { DeferredMethod } from './deferred-method.js';
import { hostStage } from './host-filters.js';
import type { Receiver, ReceiverFilter } from './receiver.js';

/** Takes the encoded bytes, as a Node stream does, or else the text. */
export type Sink =
	| ((chunk: Uint8Array) => unknown)
	| { write(chunk: Uint8Array): unknown }
	| { writeText(chunk: string): unknown };

export interface SerializerSettings extends SerializeSettings {
	/** The host's own stages. They get the events first, in this order. */
	filters?: readonly ReceiverFilter[];
}

/** Hands the output to the sink as it fills, and the rest of it when the document ends. */
class SinkFeeder extends Filter {
	private readonly encoder: Encoder;

	constructor(
		pipeline: MarkupHandler,
		private readonly output: Output,
		private readonly sink: Sink,
		options: OutputOptions,
	) {
		super(pipeline);
		this.encoder = new Encoder(options);
	}

	drain(): void {
		const { sink } = this;
		for (const piece of this.output.take()) {
			if ('writeText' in sink) sink.writeText(this.encoder.textOf(piece));
			else this.writeBytes(this.encoder.encode(piece));
		}
	}

	override endDocument(): void {
		this.next.endDocument();
		this.output.flush();
		this.drain();
		this.writeBytes(this.encoder.finish());
	}

	private writeBytes(chunks: Iterable<Uint8Array>): void {
		const { sink } = this;
		if ('writeText' in sink) return;
		for (const chunk of chunks) {
			if (typeof sink === 'function') sink(chunk);
			else sink.write(chunk);
		}
	}
}

function checkSink(sink: Sink): void {
	const { write, writeText } = Object(sink) as Record<string, unknown>;
	if ([sink, write, writeText].some((candidate) => typeof candidate === 'function')) return;
	throw new XPathError('XPTY0004', 'The sink must be a function, or have write or writeText.');
}

export interface Serializer extends Receiver {
	/** These parameters override those given so far. Once any content has come, it is SERE0003. */
	reconfigure(parameters: HostParameters): void;
}

function requireMarkupMethod({ method }: ParameterValues): void {
	if (method !== 'json' && method !== 'adaptive' && method !== 'csv') return;
	throw new XPathError(
		'SEPM0016',
		`createSerializer accepts the methods xml, xhtml, html and text; for ${method}, use serializeToChunks.`,
	);
}

/** The markup pipeline, for a host that pushes events. With no `method`, the content chooses. */
export function createSerializer(
	parameters: HostParameters | undefined,
	sink: Sink,
	settings: SerializerSettings = {},
): Serializer {
	checkSink(sink);
	const policy = resolvePolicy(settings, [...SERIALIZE_SETTINGS, 'filters']);
	const output = new Output();
	let feeder: SinkFeeder | undefined;

	function configure(values: ParameterValues): [common: OutputOptions, pipeline: MarkupHandler] {
		requireMarkupMethod(values);
		// Until the method is known, only what holds for every method can be checked.
		const common = resolveOptions({ ...values, method: values.method ?? 'text' }, policy);
		const pipelineFor = (method: ParameterValues['method']): MarkupHandler => {
			const resolved = resolveOptions(withMapDefaults({ ...values, method }), policy);
			const options = 'writeText' in sink ? resolved : forBytes(resolved);
			const pipeline = createPipeline(options, output);
			const looksAhead = options.indent && options.method === 'xml';
			const stages = looksAhead ? new ContentLookahead(pipeline) : pipeline;
			feeder = new SinkFeeder(stages, output, sink, options);
			return feeder;
		};
		return [common, values.method ? pipelineFor(values.method) : new DeferredMethod(pipelineFor)];
	}

	let values = parametersFromHost(parameters, policy.rules, settings);
	const [common, pipeline] = configure(values);
	const receiverFor = (next: MarkupHandler): CheckedReceiver =>
		new CheckedReceiver(next, common, output, () => feeder?.drain());
	const receivers = [receiverFor(pipeline)];
	for (const filter of (settings.filters ?? []).toReversed())
		receivers.unshift(receiverFor(hostStage(filter, receivers[0])));

	function reconfigure(changes: HostParameters): void {
		if (receivers.some(({ hasContent }) => hasContent))
			throw new XPathError('SERE0003', 'The parameters cannot change once content has come.');
		const merged = overrideParameters(values, parametersFromHost(changes, policy.rules, settings));
		const [options, stages] = configure(merged);
		values = merged;
		// The old stages may have written their declaration.
		output.takeText();
		for (const one of receivers)
			one.restart(options, one === receivers.at(-1) ? stages : undefined);
	}
	return Object.assign(receivers[0], { reconfigure });
}
