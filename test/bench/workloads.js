import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { uriOf } from '../support/client.js';
import { random, source } from './corpus.js';
import { counted, longest, median, OURS, timed, verify, waitsDuring, withFolder, withServer } from './measure.js';

const QUERIES = ['zqNeedle', 'parseToken', 'getUser', 'cacheSizeLimit', 'rdBuf', 'total', 'gUN', 'e', 'noSuchThingXq'];
const insertion = (text, line = 2) => ({ range: { start: { line, character: 0 }, end: { line, character: 0 } }, text });

export function searching(command, root) {
  const start = performance.now();
  return withServer(command, async (client) => {
    await client.initialize(root);
    const initialized = performance.now() - start;
    while (!(await client.search('zqNeedle'))?.some(({ name }) => name === 'zqNeedle')) await pause(20);
    const complete = performance.now() - start;
    const times = [];
    for (const query of QUERIES) times.push(await timed(() => client.search(query)));
    return {
      'start to `initialize` reply (ms)': initialized,
      'start to a complete workspace/symbol (ms)': complete,
      'workspace/symbol, median query (ms)': median(times),
      'workspace/symbol, worst query (ms)': Math.max(...times),
      'peak memory (MiB)': client.memory(),
    };
  });
}

export function editing(command, count) {
  return withFolder((root) =>
    withServer(command, async (client) => {
      const [text, uri] = [source(random(7), count), uriOf(join(root, 'edited.foo'))];
      writeFileSync(join(root, 'edited.foo'), text);
      (await client.initialize(root)).open(uri, text);
      await client.ask('documentSymbol', uri);
      const times = [];
      for (let edit = 1; edit <= 11; edit++) {
        const work = async () => {
          client.change(uri, edit + 1, insertion(`var typed${edit};\n`));
          verify((await client.ask('documentSymbol', uri)).length === count + edit, `the outline after edit ${edit}`);
        };
        times.push(await timed(work));
      }
      return { [`edit to documentSymbol, ${counted(count, 'declarations')} (ms)`]: median(times) };
    }),
  );
}

export async function tagging([command, ...args], root, count) {
  let output;
  const time = await timed(() => (output = spawnSync(command, args, { cwd: root, maxBuffer: 1 << 30 }).stdout));
  // Universal Ctags merges a file's identical lines.
  verify(output?.toString().match(/^\w/gm)?.length > 0.99 * count, `the number of tags from ${command}`);
  return { 'a sorted tags file (ms)': time };
}

export async function checkingFormat([node, bin], root, files) {
  const check = () => spawnSync(node, [bin, 'format', '--check'], { cwd: root, encoding: 'utf8' });
  let result;
  const time = await timed(() => (result = check()));
  verify(result.status === 0 && result.stdout === '', 'format --check on formatted files');
  // Doing nothing would pass too, so a second run must find the one file that is not formatted.
  writeFileSync(join(root, 'zz.foo'), 'var  x;\n');
  result = check();
  rmSync(join(root, 'zz.foo'));
  verify(result.status === 1 && /^.*zz\.foo.*\n$/.test(result.stdout), 'format --check on an unformatted file');
  return { [`\`format --check\`, ${counted(files, 'files')} (ms)`]: time };
}

/** The longest that an outline of an open document takes, while other work runs and afterwards. */
export function waiting(root) {
  return withServer(OURS, async (client) => {
    await client.initialize(root, { initializationOptions: { symbolLimit: 0 } });
    return {
      scan: longest(await waitsDuring(client, () => client.search('zqNeedle'))),
      search: longest(
        await waitsDuring(client, () => client.request('workspace/symbol', { query: '', partialResultToken: 1 })),
      ),
      idle: longest(await waitsDuring(client, () => pause(300))),
    };
  });
}

/** The heap that is in use after a full collection, in MiB, after each of the given numbers of cycles. */
export function cycling(checkpoints) {
  return withFolder((root) => {
    const report = join(root, 'heap.txt');
    const probe = `import fs from 'node:fs'; process.on('SIGUSR2', () => { gc(); fs.writeFileSync(${JSON.stringify(report)}, String(process.memoryUsage().heapUsed)); })`;
    return withServer(
      [OURS[0], '--expose-gc', `--import=data:text/javascript,${encodeURIComponent(probe)}`, ...OURS.slice(1)],
      async (client) => {
        await client.initialize(root);
        const next = random(7);
        const heaps = [];
        for (let cycle = 1; cycle <= checkpoints.at(-1); cycle++) {
          const uri = uriOf(join(root, `file${cycle}.foo`));
          client.open(uri, source(next, 50));
          client.change(uri, 2, insertion(`var typed${cycle};\n`));
          verify((await client.search(`typed${cycle}`)).length === 1, `the search in cycle ${cycle}`);
          client.close(uri);
          if (!checkpoints.includes(cycle)) continue;
          await client.search();
          client.process.kill('SIGUSR2');
          while (!existsSync(report) || readFileSync(report, 'utf8') === '') await pause(10);
          heaps.push(Number(readFileSync(report, 'utf8')) / 2 ** 20);
          rmSync(report);
        }
        return heaps;
      },
    );
  });
}

/** The time to the outline of each sort of hostile text, at `scale` times the usual size. */
export async function outlining(scale) {
  const fill = (piece) => piece.repeat((scale * 2 ** 20) / piece.length);
  const texts = {
    '1 MiB of `{`': fill('{'),
    '1 MiB of `def ( `': fill('def ( '),
    '1 MiB of `/* `': fill('/* '),
    '1 MiB of `def f() {` lines': fill('def f() {\n'),
    '1 MiB of `def x,` lines': fill('def x,\n'),
    '100,000 duplicates of one name': 'var x;\n'.repeat(scale * 100_000),
  };
  const figures = {};
  for (const [name, text] of Object.entries(texts)) {
    figures[`${name} (ms)`] = await withServer(OURS, async (client) => {
      await (await client.initialize(null)).search();
      return timed(() => (client.open('untitled:1', text), client.ask('documentSymbol', 'untitled:1')));
    });
  }
  return figures;
}
