// Runs on Windows: plays an editor on the working folder, and prints what the server answered.
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Client, uriOf } from '../support/client.js';

const client = await new Client().initialize(process.cwd());
const search = async () => (await client.search()).map(({ name, location }) => [name, location.uri]);
const stored = await search();

// VS Code spells a drive in lower case, and escapes its colon.
const uri = uriOf(resolve('src/a.foo')).replace(/(?<=^file:\/\/\/)(\w):/, (_, drive) => `${drive.toLowerCase()}%3A`);
client.open(uri, 'var typed;\r\ndef f(a) {}');
const outline = (await client.ask('documentSymbol', uri)).map(({ name }) => name);
const open = await search();

mkdirSync('src/new');
writeFileSync('src/new/b.foo', 'var watched;');
while (!(await search()).some(([name]) => name === 'watched')) await setTimeout(50);

console.log(JSON.stringify({ stored, outline, open, status: await client.stop() }));
