// Workloads on one large file, with a client that declares what VS Code does.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { uriOf } from '../support/client.js';
import { random, source } from './corpus.js';
import {
  counted,
  initializeAsVsCode,
  longest,
  median,
  timed,
  verify,
  waitsDuring,
  withFolder,
  withServer,
} from './measure.js';

const KEYSTROKES = 11;
const AUTOMATIC = 2;
const CREATED = 1;

/** A generated text, with a variable among the others whose name is being typed. */
class Typing {
  name = 'zqTyped';
  #version = 1;

  constructor(count) {
    const lines = source(random(7), count - 1).split('\n');
    this.line = Math.floor(lines.length / 5);
    this.text = lines.toSpliced(this.line, 0, `var ${this.name};`).join('\n');
  }

  get cursor() {
    return { line: this.line, character: `var ${this.name}`.length };
  }

  get nameRange() {
    return { start: { line: this.line, character: 'var '.length }, end: this.cursor };
  }

  typeLetter(client, uri) {
    client.change(uri, ++this.#version, { range: { start: this.cursor, end: this.cursor }, text: 'x' });
    this.name += 'x';
  }

  async selectName(client, uri) {
    const [{ range }] = await client.ask('selectionRange', uri, { positions: [this.cursor] });
    verify(isDeepStrictEqual(range, this.nameRange), `the selection at ${this.name}`);
  }
}

/** The file is open in a workspace that holds it, and the first scan is over. */
function withOpenFile(command, count, use) {
  return withFolder((root) => {
    const [typing, path] = [new Typing(count), join(root, 'large.foo')];
    writeFileSync(path, typing.text);
    return withServer(command, async (client) => {
      await initializeAsVsCode(client, root);
      client.open(uriOf(path), typing.text);
      await typing.selectName(client, uriOf(path));
      await client.search('noSuchThingXq');
      return use(client, uriOf(path), typing);
    });
  });
}

/** From a change to the last reply to the five requests that VS Code sends with it. */
export function keystroke(command, count) {
  return withOpenFile(command, count, async (client, uri, typing) => {
    const tokenCount = typing.text.match(/\/\/.*|\w+/g).length;
    const lastVariableLine = typing.text.split('\n').findLastIndex((line) => line.startsWith('var '));
    const times = [];
    for (let stroke = 1; stroke <= KEYSTROKES; stroke++) {
      const start = performance.now();
      client.process.stdin.cork();
      typing.typeLetter(client, uri);
      const { cursor, name, nameRange } = typing;
      const context = { diagnostics: [], triggerKind: AUTOMATIC };
      const replies = Promise.all([
        client.ask('foldingRange', uri),
        client.ask('codeAction', uri, { range: { start: cursor, end: cursor }, context }),
        client.ask('semanticTokens/full', uri),
        client.ask('documentSymbol', uri),
        client.ask('documentHighlight', uri, { position: cursor }),
      ]);
      client.process.stdin.uncork();
      const [folds, actions, tokens, outline, highlights] = await replies;
      times.push(performance.now() - start);

      const isName = (range) => isDeepStrictEqual(range, nameRange);
      verify(folds[0].startLine === 1 && folds[0].endLine === lastVariableLine, 'the fold of the variables');
      verify(!actions.some(({ kind }) => kind === 'quickfix'), 'the code actions on a sound line');
      verify(tokens.data.length === 5 * tokenCount, 'the number of semantic tokens');
      verify(tokenLengthsOn(typing.line, tokens.data)[1] === name.length, `the token of ${name}`);
      verify(outline.length === count, 'the length of the outline');
      verify(isName(outline.find((symbol) => symbol.name === name)?.selectionRange), `${name} in the outline`);
      verify(highlights.length === 1 && isName(highlights[0].range), `the highlights of ${name}`);
    }
    return { [`a keystroke as VS Code sends it, ${counted(count, 'declarations')} (ms)`]: median(times) };
  });
}

function tokenLengthsOn(wantedLine, data) {
  const lengths = [];
  for (let index = 0, line = 0; index < data.length; index += 5) {
    line += data[index];
    if (line === wantedLine) lengths.push(data[index + 2]);
  }
  return lengths;
}

export function selecting(command, count) {
  return withOpenFile(command, count, async (client, uri, typing) => {
    const times = [];
    for (let stroke = 1; stroke <= KEYSTROKES; stroke++) {
      times.push(await timed(() => (typing.typeLetter(client, uri), typing.selectName(client, uri))));
    }
    return { [`edit to selectionRange, ${counted(count, 'declarations')} (ms)`]: median(times) };
  });
}

export function holding(command, count) {
  return withOpenFile(command, count, async (client, uri) => {
    const whenOpen = client.memory();
    verify((await client.ask('documentSymbol', uri)).length === count, 'the length of the outline');
    return {
      [`peak memory, ${counted(count, 'declarations')} open (MiB)`]: whenOpen,
      'peak memory, after their outline too (MiB)': client.memory(),
    };
  });
}

/** The times that the outline of a small document takes while `read` makes the server read a large text. */
function waitsWhile(command, count, read) {
  return withFolder((root) =>
    withServer(command, async (client) => {
      const [typing, path] = [new Typing(count), join(root, 'large.foo')];
      writeFileSync(`${path}.new`, typing.text);
      await (await initializeAsVsCode(client, root)).search();
      const size = (typing.text.length / 2 ** 20).toFixed(1);
      return [`${size} MiB`, await waitsDuring(client, () => read(client, path, typing))];
    }),
  );
}

export async function waitingForOpening(command, count) {
  const [size, [first, ...later]] = await waitsWhile(command, count, (client, path, typing) => {
    client.open(uriOf(path), typing.text);
    return typing.selectName(client, uriOf(path));
  });
  return {
    [`right behind a didOpen of ${size} (ms)`]: first,
    'from then until that text is parsed (ms)': longest(later),
  };
}

export async function waitingForIndexing(command, count) {
  const [size, waits] = await waitsWhile(command, count, async (client, path, { name, line }) => {
    renameSync(`${path}.new`, path);
    client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: uriOf(path), type: CREATED }] });
    const [hit] = await client.search(name);
    verify(hit?.name === name && hit.location.range.start.line === line, `the search for ${name}`);
  });
  return { [`while a file of ${size} is indexed and a name in it found (ms)`]: longest(waits) };
}
