import { Document, type Element } from 'slimdom';
import type { XPathFunction } from '../functions/context/definition.js';
import { Environment } from '../functions/context/environment.js';
import { messageOf, XPathError } from '../src/errors.js';
import { asUnaryFunction } from '../src/model/conversion.js';
import { ArrayItem, type Item, MapItem, NodeItem, TypedAtomic } from '../src/model/items.js';
import { FN_NAMESPACE } from '../src/model/names.js';
import { domTree } from '../src/model/tree.js';
import { defineConstructorHelpers } from './constructors.js';
import { type DecimalCasts, trackDigits } from './exact-numbers.js';
import { type Internals, learnInternals } from './internals.js';
import { type Evaluation, evaluate, XQUERY } from './public-api.js';
import {
	anyArguments,
	definePrivate,
	fillFirst,
	fillLast,
	openSlot,
	PRIVATE_NAMESPACE,
} from './registry.js';
import type { CallFunction, Contexts, Fontoxpath } from './types.js';
import { ValueReader, ValueWriter } from './values.js';

const SUPPORTED_VERSIONS = '3.29.1 to 3.34.0';

const SELF_TEST = `let $made := Q{${PRIVATE_NAMESPACE}}self-test(function($s) { $s || 'b' })
return $made?k?1 eq 'ab' and $made?k?2 instance of xs:integer and empty($made?k?3/node())`;

/** The one door between the functions and a copy of fontoxpath. */
export class Binding {
	/** For the queries that the host evaluates itself. */
	environment = new Environment({});

	private readonly internals: Internals;
	private readonly writer: ValueWriter;
	private readonly decimalCasts: DecimalCasts = { count: 0 };
	private lastResult: Iterable<Item> = [];

	constructor(
		private readonly engine: Fontoxpath,
		functions: readonly XPathFunction[],
	) {
		try {
			this.internals = learnInternals(engine);
			this.writer = new ValueWriter(this.internals);
			this.verify();
			trackDigits(engine, this.decimalCasts);
		} catch (cause) {
			throw new XPathError(
				'FOER0000',
				`This engine is not supported (${messageOf(cause).split('\n')[0]}); ` +
					`fontoxpath-serialize works with fontoxpath ${SUPPORTED_VERSIONS}.`,
				{ cause },
			);
		}
		for (const definition of functions) this.define(definition);
		defineConstructorHelpers(engine, this.internals);
		definePrivate(engine, 'result', 1, (dynamicContext, parameters, staticContext, result) => {
			this.lastResult = this.reader([dynamicContext, parameters, staticContext]).lazyItems(result);
			return this.writer.sequence([]);
		});
	}

	/** Gives the XQueryX form of a query. */
	parse(query: string, namespaceResolver: Evaluation['namespaceResolver']): Element {
		const options = { language: XQUERY, annotateAst: false, namespaceResolver };
		return this.engine.parseScript(query, options as never, new Document() as never) as Element;
	}

	/** Runs a module whose body calls the private function `result`. Its argument stays lazy. */
	run(module: Element, evaluation: Evaluation): Iterable<Item> {
		evaluate(this.engine, module, evaluation);
		const result = this.lastResult;
		this.lastResult = [];
		return result;
	}

	/** Makes the value of a variable from items, which the engine then takes as they are. */
	variable(items: readonly Item[]): object {
		return this.internals.createVariable(items.map((item) => this.writer.item(item)));
	}

	private reader(contexts: Contexts): ValueReader {
		return new ValueReader(this.internals, this.writer, this.decimalCasts, contexts);
	}

	private adapt(call: XPathFunction['call']): CallFunction {
		return (dynamicContext, parameters, staticContext, ...sequences) => {
			const reader = this.reader([dynamicContext, parameters, staticContext]);
			const own = this.internals.currentContextOf(parameters);
			const environment = own instanceof Environment ? own : this.environment;
			const args = sequences.map((sequence) => reader.items(sequence)) as [Item[], ...Item[][]];
			return this.writer.sequence(call(args, { environment, evaluation: parameters }));
		};
	}

	private define({ localName, arities, returns, isCompanion, call }: XPathFunction): void {
		for (const arity of arities) {
			const slot = openSlot(this.engine, FN_NAMESPACE, localName, anyArguments(arity), returns);
			(isCompanion ? fillLast : fillFirst)(slot, this.adapt(call));
		}
	}

	/** Tries what was learnt, before any of the engine's own functions is touched. */
	private verify(): void {
		const selfTest = this.adapt(([callback]) => {
			const members = [
				...asUnaryFunction(callback, 'The argument')('a'),
				new TypedAtomic('integer', '1'),
				new NodeItem(new Document(), domTree),
			];
			return [new MapItem(['k'], [new ArrayItem(members)], true)];
		});
		definePrivate(this.engine, 'self-test', 1, selfTest);
		if (!evaluate(this.engine, SELF_TEST, {})) throw new Error('its values are not as expected');
	}
}
