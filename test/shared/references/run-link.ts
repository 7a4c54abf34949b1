import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client, uriOf } from '../../support/client.js';
import { folder } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { edited } from '../../support/server.js';
import { PROGRAM } from './link.js';

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

const placeOf = (name, { line, character }) => `${name}:${line + 1}:${character + 1}`;

/** Takes the marks out of some files. `|` is the cursor, and `^` stands before each place that a test expects. */
export function unmark(marked) {
  const result = { files: { ...marked }, expected: [], cursor: undefined };
  for (const [name, text] of Object.entries(marked).filter(([, each]) => typeof each === 'string')) {
    const plain = (result.files[name] = text.replace(/[|^]/g, ''));
    for (const [count, { 0: mark, index }] of [...text.matchAll(/[|^]/g)].entries()) {
      const position = positionAt(plain, index - count);
      if (mark === '|') result.cursor = { name, position };
      else result.expected.push(placeOf(name, position));
    }
  }
  result.expected.sort();
  return result;
}

export function start(variant, env = {}) {
  return new Client([process.execPath, PROGRAM, '--stdio'], { LINK_VARIANT: variant, ...env });
}

export function stop(client) {
  client.process.stdin.end();
  return client.exited;
}

/** Gives short ways to ask a server about the files below `root`. */
export function view(client, root, { files, expected, cursor } = {}) {
  const uri = (name) => uriOf(join(root, name));
  const nameOf = (fileUri) => relative(root, fileURLToPath(fileUri));
  const places = (locations) => (locations ?? []).map((each) => placeOf(nameOf(each.uri), each.range.start)).sort();
  const ask = (feature, params = {}) => client.ask(feature, uri(cursor.name), { position: cursor.position, ...params });
  const show = (diagnostics) => diagnostics?.map(({ code, message }) => `${code}: ${message}`);
  return {
    ...{ client, root, files, expected, uri, nameOf, places, ask },
    definition: async () => places(await ask('definition')),
    references: async (params) => places(await ask('references', { context: { includeDeclaration: true }, ...params })),
    pulled: async (name) => show((await client.ask('diagnostic', uri(name))).items),
    pushed: (name) =>
      show(client.all('textDocument/publishDiagnostics').findLast((each) => each.uri === uri(name))?.diagnostics),
    /** Returns the new texts of the stored files that a rename edits. */
    async rename(newName) {
      const { changes } = await ask('rename', { newName });
      const apply = ([each, edits]) => [nameOf(each), edited(readFileSync(fileURLToPath(each), 'utf8'), edits)];
      return Object.fromEntries(Object.entries(changes).map(apply));
    },
  };
}

/** Starts a server on some marked files, for the length of the test. */
export async function serve(variant, marked, params = {}, env = {}) {
  const plain = unmark(marked);
  const root = folder(plain.files);
  const client = start(variant, env);
  afterTest(() => stop(client));
  return view(await client.initialize(root, params), root, plain);
}

/** Like `serve`, but the tests of a suite share one server for each variant, which saves the time to start it. */
export function sharedServers() {
  const clients = {};
  after(() => Promise.all(Object.values(clients).map(stop)));
  return async (variant, marked) => {
    const client = (clients[variant] ??= await start(variant).initialize());
    const plain = unmark(marked);
    const root = folder(plain.files);
    const folders = [{ uri: uriOf(root), name: 'root' }];
    const change = (added, removed) =>
      client.notify('workspace/didChangeWorkspaceFolders', { event: { added, removed } });
    change(folders, []);
    afterTest(() => change([], folders));
    // A search waits until the server has taken in the new folder.
    await client.search('nothing');
    return view(client, root, plain);
  };
}

export function command(variant, cwd, args, input = undefined) {
  const options = { cwd, input, env: { ...process.env, LINK_VARIANT: variant }, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, ...args.split(' ')], options);
  return { status, stdout, stderr };
}
