// The example servers in docs/, installed as their reader would install them.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { Client } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { REPOSITORY, write } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { packBuilt, run } from '../support/package.js';
import { VSCODE } from '../support/server.js';

export const GUIDE = readFileSync(join(REPOSITORY, 'docs/languages.md'), 'utf8');

/** The guide's first block in `language` that contains `words`. */
export function inGuide(language, words = '') {
  const block = codeBlocks('docs/languages.md', language).find((code) => code.includes(words));
  expect(block, `a ${language} block with ${words}`).to.be.a('string');
  return block;
}

export const QUICK_START = 'docs/protobuf-and-graphql.md';

/** The packages, with their versions, that the guide or the quick start installs together with `name`. */
export const packagesInGuide = (name) =>
  (GUIDE + readFileSync(join(REPOSITORY, QUICK_START), 'utf8'))
    .match(new RegExp(`^npm install .*\\b${name}@.*`, 'm'))[0]
    .match(/\S+@\S+/g);

/** Gives the tests of a `describe` one project that has the packed package, the examples, and `packages`. */
export function exampleProject(packages = []) {
  const project = { path: '' };
  before(() => {
    project.path = write(realpathSync(mkdtempSync(join(tmpdir(), 'foo-test-'))), {
      'package.json': { type: 'module' },
    });
    const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    run(project.path, 'npm', ['install', ...flags, packBuilt(), ...packages]);
    const filter = (path) => path.endsWith('docs') || path.endsWith('-server.mjs');
    cpSync(join(project.path, 'node_modules/foo-language-server/docs'), project.path, { recursive: true, filter });
  });
  after(() => rmSync(project.path, { recursive: true }));
  return project;
}

export function runCommand(program, cwd, ...args) {
  const options = { cwd, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], options);
  return { status, stdout, stderr };
}

/** Runs the commands of a `shell-session` block, which must print the block's other lines. */
export function expectSession(session, cwd) {
  const lines = session.split(/(?<=\n)/);
  const script = lines.flatMap((line) => (line.startsWith('$ ') ? line.slice(2) : [])).join('');
  const env = { ...process.env, PATH: [dirname(process.execPath), process.env.PATH].join(delimiter) };
  const { stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
  expect(stdout + stderr).to.equal(lines.filter((line) => !line.startsWith('$ ')).join(''));
}

export function serve(program, root, params = {}) {
  const client = new Client([process.execPath, program, '--stdio']);
  afterTest(() => client.stop());
  return client.initialize(root, { capabilities: VSCODE, ...params });
}

/** Lists an outline's symbols at every depth, each with its qualified name. */
export const flatten = (symbols, prefix = '') =>
  symbols.flatMap((symbol) => [
    { ...symbol, qualifiedName: prefix + symbol.name },
    ...flatten(symbol.children ?? [], `${prefix}${symbol.name}.`),
  ]);

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export const diagnosticsOf = (client) => client.all('textDocument/publishDiagnostics').at(-1)?.diagnostics;
