// Turns a lowered query into functions of the engine, and starts evaluations for them.

import type { Element as Script } from 'fontoxpath';
import { Document, type Element } from 'slimdom';
import type { Environment } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import { XS_NAMESPACE } from '../src/model/names.js';
import { Binding } from './binding.js';
import { capture, type EvaluationOptions, evaluate } from './evaluate.js';
import type { Evaluation } from './evaluation.js';
import { type Routine, Run, type Sequence } from './run.js';
import type { CallFunction, EngineItem } from './types.js';
import {
	call,
	type ExpandedName,
	element,
	functionDeclaration,
	functionReference,
	literal,
	mainModule,
	PRIVATE_NAMESPACE,
	parameter,
	variable,
	XQUERYX_NAMESPACE,
	type XQueryX,
} from './xqueryx.js';

/** What a query does where the engine cannot. */
export type Operation = (run: Run, operands: Sequence[]) => Sequence;

const RUN = Symbol('run');
/** On a script: what it runs, which must live as long as it does. */
const CALLBACK = Symbol('callback');
const SCRIPT = { namespaceURI: PRIVATE_NAMESPACE, localName: 'script' };

function routineName(index: number): ExpandedName {
	return { namespaceURI: PRIVATE_NAMESPACE, localName: `routine${index}` };
}

function toElement({ localName, attributes, childNodes }: XQueryX, document: Document): Element {
	const made = document.createElementNS(XQUERYX_NAMESPACE, `xqx:${localName}`);
	for (const attribute of attributes) {
		made.setAttributeNS(XQUERYX_NAMESPACE, `xqx:${attribute.localName}`, attribute.value);
	}
	made.append(
		...childNodes.map((child) =>
			child.nodeType === 1 ? toElement(child, document) : String(child.data),
		),
	);
	return made;
}

export function moduleImport(uri: string, index = 0): XQueryX {
	return element(
		'moduleImport',
		element('namespacePrefix', `#${index}`),
		element('targetNamespace', uri),
	);
}

export class Compiler {
	private readonly starter: XQueryX;
	private started: Run | undefined = undefined;

	constructor(readonly binding: Binding) {
		const remember: Operation = (run) => {
			this.started = run;
			return run.sequence(null);
		};
		this.starter = mainModule([], this.operation(remember, []));
	}

	operation(operation: Operation, operands: readonly XQueryX[]): XQueryX {
		return this.binding.registry.callback(this.adapt(operation), operands);
	}

	/** Each of `bodies` becomes a routine, which can call the functions of the prolog. */
	compile(prolog: readonly XQueryX[], bodies: readonly XQueryX[]): Routine[] {
		const declarations = bodies.map((body, index) => {
			const focused = element('simpleMapExpr', variable('#focus'), body);
			return functionDeclaration(routineName(index), [parameter('#focus')], focused);
		});
		const references = bodies.map((_, index) => functionReference(routineName(index), 1));
		const { items } = capture(this.binding, [...prolog, ...declarations], references);
		return items.map(({ value }) => value as Routine);
	}

	/** Starts an evaluation, in which any number of routines can then run. */
	open(environment: Environment, options: EvaluationOptions): Run {
		evaluate(this.binding.engine, this.starter, { ...options, isCached: true });
		const run = this.started as Run;
		this.started = undefined;
		run.evaluation.serveQuery(environment);
		return run;
	}

	/** An XQueryX element that runs `operation`. It has no prolog, so it needs no `language`. */
	script(operation: Operation): Script {
		const { registry } = this.binding;
		const scripts = registry.shared('scripts', {
			count: 0,
			byNumber: new Map<unknown, WeakRef<CallFunction>>(),
		});
		const dispatch: CallFunction = (dynamic, parameters, statics, number) => {
			const found = scripts.byNumber.get(number.first()?.value)?.deref();
			if (found !== undefined) return found(dynamic, parameters, statics);
			throw new XPathError(
				'XPST0017',
				'This is a copy of a script; use the one that compileQuery gave.',
			);
		};
		registry.install({ ...SCRIPT, arity: 1, returns: 'item()*', yields: false }, dispatch, false);

		// Its settings must not reach the host's query, if that has called it by fontoxpath:evaluate.
		const inFork = this.adapt(operation);
		const callback: CallFunction = (dynamic, parameters, statics) =>
			inFork(dynamic, Binding.fork(parameters), statics);
		scripts.byNumber.set(++scripts.count, new WeakRef(callback));
		const body = element('queryBody', call(SCRIPT, [literal('integer', String(scripts.count))]));
		const script = toElement(element('module', element('mainModule', body)), new Document());
		return Object.assign(script, { [CALLBACK]: callback });
	}

	hostHasModule(uri: string): boolean {
		return this.tryOut([moduleImport(uri)], []) !== undefined;
	}

	/** The engine invents a namespace for a prefix under which the host registers a function. */
	hostNamespace(prefix: string): string | undefined {
		const name = call({ namespaceURI: XS_NAMESPACE, localName: 'QName' }, [
			literal('string', `${prefix}:a`),
		]);
		return (this.tryOut([], [name])?.[0].value as ExpandedName | undefined)?.namespaceURI;
	}

	private tryOut(
		prolog: readonly XQueryX[],
		expressions: readonly XQueryX[],
	): readonly EngineItem[] | undefined {
		try {
			return capture(this.binding, prolog, expressions).items;
		} catch (error) {
			if (/^(?:XQST0051|FONS0004|FORG0001)/.test((error as Error).message)) return undefined;
			throw error;
		}
	}

	private adapt(operation: Operation): CallFunction {
		return (dynamic, parameters, statics, ...operands) => {
			const evaluation: Evaluation & { [RUN]?: Run } = this.binding.enter(
				dynamic,
				parameters,
				statics,
			);
			evaluation[RUN] ??= new Run(evaluation);
			return operation(evaluation[RUN], operands);
		};
	}
}

const compilers = new WeakMap<Binding, Compiler>();

export function compilerFor(binding: Binding): Compiler {
	const compiler = compilers.get(binding) ?? new Compiler(binding);
	compilers.set(binding, compiler);
	return compiler;
}
