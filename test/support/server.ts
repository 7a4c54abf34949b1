import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Threshold } from '../../shared/threshold.js';
import { BIN, Client, uriOf } from './client.js';
import { folder, REPOSITORY } from './folders.js';
import { afterTest } from './hooks.js';

const RECORDINGS = join(REPOSITORY, 'test/lsp/clients');

/** The capabilities that real editors send, by name and version. */
export const CLIENTS = Object.fromEntries(
  readdirSync(RECORDINGS).map((name) => [
    basename(name, '.json'),
    JSON.parse(readFileSync(join(RECORDINGS, name), 'utf8')),
  ]),
);
export const { 'neovim-0.7': NEOVIM, 'eglot-1.9': EGLOT, 'vscode-1.100': VSCODE } = CLIENTS;

/** The built server, not yet initialized, for the length of the test. */
export function launch(...flags) {
  const client = new Client([process.execPath, BIN, '--stdio', ...flags], {
    FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: Threshold.areLow ? '1' : '',
  });
  afterTest(() => {
    client.process.stdin.end();
    return client.exited;
  });
  return client;
}

/** The built server on a new folder. */
export async function serve(files = {}, params = {}) {
  const root = folder(files);
  return { root, client: await launch().initialize(root, params), uri: (name) => uriOf(join(root, name)) };
}

/** Runs the built command line to its end. */
export function cli(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}

export const at = (line, character) => ({ line, character });
export const range = (line, character, endLine, endCharacter) => ({
  start: at(line, character),
  end: at(endLine, endCharacter),
});

export const edited = (text, edits) => TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);
