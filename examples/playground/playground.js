import { EXAMPLES } from './examples.js';
import { compileQuery, fontoxpath, serializeQuery } from './fontoxpath-serialize.js';

const form = document.querySelector('form');
const { example, input, query, parameters, result } = form.elements;
const parseXml = compileQuery('parse-xml($input)').script;

function readParameters(text) {
	const lines = text.split('\n').filter((line) => line.trim() !== '');
	return Object.fromEntries(
		lines.map((line) => {
			const [, name, value] = /^([^=]+)=(.*)$/.exec(line) ?? [];
			if (name === undefined) throw new Error(`The parameter "${line}" is not name=value.`);
			return [name.trim(), value];
		}),
	);
}

function evaluate() {
	const variables = { input: input.value };
	const isXml = input.value.trimStart().startsWith('<');
	return serializeQuery(query.value, {
		variables,
		contextItem: isXml
			? fontoxpath.evaluateXPathToFirstNode(parseXml, null, null, variables)
			: undefined,
		parameters: readParameters(parameters.value),
	});
}

function run() {
	try {
		result.value = evaluate();
		result.className = '';
	} catch (error) {
		result.value = error.message;
		result.className = 'failed';
	}
}

function showExample() {
	const chosen = EXAMPLES[example.selectedIndex];
	for (const field of [input, query, parameters]) field.value = chosen[field.name];
	run();
}

example.append(...EXAMPLES.map(({ title }) => new Option(title)));
example.addEventListener('change', showExample);
form.addEventListener('submit', (event) => {
	event.preventDefault();
	run();
});
form.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
	if (key === 'Enter' && (ctrlKey || metaKey)) run();
});
showExample();
