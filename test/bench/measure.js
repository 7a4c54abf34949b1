import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN, Client } from '../support/client.js';
import { random, source } from './corpus.js';

export const OURS = [process.execPath, BIN, '--stdio'];

const VS_CODE = JSON.parse(readFileSync(new URL('../lsp/clients/vscode-1.100.json', import.meta.url), 'utf8'));

export const counted = (count, things) => `${count.toLocaleString('en')} ${things}`;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** A fast wrong answer is no result. */
export function verify(holds, what) {
  if (!holds) throw new Error(`Wrong answer: ${what}`);
}

export async function withFolder(use) {
  const root = mkdtempSync(join(tmpdir(), 'foo-bench-'));
  try {
    return await use(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}

export async function withServer(command, use, cwd = undefined) {
  const client = new Client(command, {}, cwd);
  try {
    return await use(client);
  } finally {
    await client.kill();
  }
}

export function initializeAsVsCode(client, root) {
  client.answers['workspace/configuration'] = ({ items }) => items.map(() => null);
  return client.initialize(root, { capabilities: VS_CODE });
}

export const longest = (times) => times.reduce((a, b) => Math.max(a, b), 0);

/** How long the outline of a small open document takes, asked for again and again until `work` is done. */
export async function waitsDuring(client, work) {
  const uri = 'untitled:small';
  const outline = async () => verify((await client.ask('documentSymbol', uri)).length === 20, 'the small outline');
  client.open(uri, source(random(7), 20));
  await outline();
  const waits = [];
  let isDone = false;
  const ask = async () => {
    while (!isDone) {
      waits.push(await timed(outline));
      // Keeping all results would add this process's garbage collection to the wait.
      client.received.length = 0;
    }
  };
  await Promise.all([work().finally(() => (isDone = true)), ask()]);
  client.close(uri);
  return waits;
}

/** Runs the contenders in turn, `runs` times, and gives the medians of each one's figures. */
export async function alternate(runs, contenders) {
  const results = contenders.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, measure] of contenders.entries()) results[index].push(await measure());
  }
  return results.map((all) =>
    Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((figures) => figures[key]))])),
  );
}

/** Prints two sets of figures and their ratio, as a Markdown table. */
export function printTable(headings, [first, second]) {
  const number = (value) => value?.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 }) ?? '–';
  const rows = Object.keys(first).map((key) => [
    key,
    number(first[key]),
    number(second[key]),
    first[key] > 0 && key in second ? (second[key] / first[key]).toFixed(2) : '–',
  ]);
  console.log(
    `${[[...headings, 'ratio'], Array(4).fill('---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`,
  );
}
