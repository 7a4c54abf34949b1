// Drives the built server over stdio on the sample project, as an editor would, and prints what it answers.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Client, uriOf } from './support/client.js';

const root = fileURLToPath(new URL('../workspace-fixtures/bookshop', import.meta.url));
const path = `${root}/catalog/books.foo`;
const uri = uriOf(path);
const text = readFileSync(path, 'utf8');
const place = ({ line, character }) => `${line + 1}:${character + 1}`;

function show(title, rows) {
  console.log(`${title}\n${rows.map(([left, right]) => `  ${left.padEnd(30)}${right}\n`).join('')}`);
}

const client = await new Client().initialize(root);
client.open(uri, text);

const outline = await client.ask('documentSymbol', uri);
show(
  'documentSymbol: catalog/books.foo',
  outline.map(({ name, detail = '', range }) => [name + detail, place(range.start)]),
);

const position = { line: 7, character: 20 };
const links = await client.ask('selectionRange', uri, { positions: [position] });
for (const { parent } of links) if (parent) links.push(parent);
const lines = text.split('\n');
const excerpt = ({ start, end }) =>
  start.line === end.line
    ? lines[start.line].slice(start.character, end.character)
    : `${end.line - start.line + 1} lines`;
show(
  `selectionRange: ${place(position)}`,
  links.map(({ range }) => [`${place(range.start)}-${place(range.end)}`, excerpt(range)]),
);

const end = { line: lines.length - 1, character: 0 };
client.change(uri, 2, { range: { start: end, end }, text: 'def findBargain(price' });
const found = await client.search('findB');
show(
  'workspace/symbol: "findB", after typing "def findBargain(price" without saving',
  found.map(({ name, containerName, location }) => [name, `${containerName}:${place(location.range.start)}`]),
);

const { diagnostics } = client.all('textDocument/publishDiagnostics').at(-1);
show(
  'publishDiagnostics',
  diagnostics.map(({ range, message }) => [place(range.start), message]),
);

process.exitCode = await client.stop();
