// Serves the playground on this machine only. PORT chooses the port; 0 takes any free one.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const FILES = new Map([
	['/', ['./index.html', 'text/html']],
	['/style.css', ['./style.css', 'text/css']],
	['/playground.js', ['./playground.js', 'text/javascript']],
	['/examples.js', ['./examples.js', 'text/javascript']],
	['/fontoxpath-serialize.js', ['../../dist/browser/fontoxpath-serialize.js', 'text/javascript']],
]);

const server = createServer((request, response) => {
	const [file, type] = FILES.get(request.url.replace(/\?.*/, '')) ?? [];
	if (file === undefined) return response.writeHead(404).end();
	response.writeHead(200, { 'content-type': `${type}; charset=utf-8` });
	response.end(readFileSync(new URL(file, import.meta.url)));
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
	console.log(`http://127.0.0.1:${server.address().port}/`);
});
