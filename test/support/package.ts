import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { frame, unframe, uriOf } from './client.js';
import { folder, REPOSITORY } from './folders.js';

export const BOOKSHOP = join(REPOSITORY, 'workspace-fixtures/bookshop');

// What `npm test` puts in the environment would make npm act on the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
);

/** Runs a program to its end and returns what it printed. */
export const run = (cwd, command, args, input?) =>
  execFileSync(command, args, { cwd, env, input, encoding: 'utf8', stdio: 'pipe', timeout: 280_000 });

/** Runs `npm pack` in `source`, and returns the tarball's path. */
export function pack(source) {
  const destination = dirname(source);
  return join(destination, run(source, 'npm', ['pack', '--pack-destination', destination]).trim().split('\n').at(-1));
}

let packed;

/** A tarball of the built package, for the length of the test. */
export function packBuilt() {
  packed ??= readFileSync(pack(copyBuilt()));
  return join(folder({ 'package.tgz': packed }), 'package.tgz');
}

function copyBuilt() {
  const manifest = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
  // A copy without scripts: npm 10 runs `prepare` despite --ignore-scripts, which would rebuild dist under other tests.
  const source = folder({ 'package.json': { ...manifest, scripts: {} } });
  const leftOut = /(^|[\\/])node_modules$/;
  for (const name of ['README.md', ...manifest.files.filter((pattern) => !pattern.startsWith('!'))]) {
    cpSync(join(REPOSITORY, name), join(source, name), { recursive: true, filter: (path) => !leftOut.test(path) });
  }
  return source;
}

/** A new project that has installed the package, for the length of the test. */
export function consumerProject(specifier = packBuilt()) {
  const project = folder({ 'package.json': { type: 'module' } });
  run(project, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier]);
  return project;
}

export function expectToServe(bin) {
  const requests = [
    { id: 1, method: 'initialize', params: { rootUri: uriOf(BOOKSHOP), capabilities: {} } },
    { id: 2, method: 'workspace/symbol', params: { query: 'openShop' } },
    { id: 3, method: 'shutdown' },
  ];
  const { messages } = unframe(Buffer.from(run(folder(), bin, ['--stdio'], requests.map(frame).join(''))));
  expect(messages.find(({ id }) => id === 2).result[0]).to.include({ name: 'openShop', containerName: 'shop.foo' });
}
