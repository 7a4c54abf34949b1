// What the benchmark compares with. Each peer is installed under node_modules/.cache on first use.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { askProtoc } from '../language/protoc-oracle.js';

const RELEASE = '14e3f03';
const PROTO_FILES_VERSION = '5.0.3';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const cached = (name) => here(`../../node_modules/.cache/${name}`);
const shell = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

export const CTAGS = ['ctags', `--options=${here('foo.ctags')}`, '-R', '-f', '-', '.'];
/** This uses line numbers as addresses, as we do. Otherwise it would merge a file's identical lines. */
export const PROTOBUF_CTAGS = ['ctags', '--languages=Protobuf', '--excmd=number', '-R', '-f', '-', '.'];

/** The command for the Langium server. */
export function langium() {
  const [source, built] = [here('langium-peer'), cached('langium-peer')];
  const manifest = (folder) => readFileSync(`${folder}/package.json`, 'utf8');
  if (!existsSync(`${built}/server.cjs`) || manifest(built) !== manifest(source)) {
    cpSync(source, built, { recursive: true });
    shell('npm install && npm run build', built);
  }
  return [process.execPath, `${built}/server.cjs`, '--stdio'];
}

/** The command for the last release's Foo server. */
export function release() {
  return [process.execPath, join(builtRelease(), 'dist/foo-language-server.cjs'), '--stdio'];
}

/** The command for the last release's own Protobuf example, which runs on that release's library. */
export function releasedProtobufServer() {
  return [process.execPath, join(builtRelease(), 'docs/protobuf-server.mjs')];
}

/** Builds the last release from this repository's history, with its own lock file, and returns its folder. */
function builtRelease() {
  return cachedFolder(`release-${RELEASE}`, (folder) => {
    const cwd = here('../..');
    if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd }).status !== 0) {
      console.error(
        `The peer is built from commit ${RELEASE}, which Git cannot find here. ` +
          "Run the benchmark in a full clone; 'git fetch --unshallow' completes a shallow one.",
      );
      process.exit(2);
    }
    // tsc writes no types for sources that lie below a node_modules folder.
    const checkout = mkdtempSync(join(tmpdir(), 'foo-release-'));
    const input = execFileSync('git', ['archive', RELEASE], { cwd, maxBuffer: 1 << 30 });
    execFileSync('tar', ['-xf', '-'], { cwd: checkout, input });
    shell('npm ci --include dev --ignore-scripts --prefer-offline --no-audit --no-fund && npm run build', checkout);
    // The example imports the package by its name, which Node resolves through package.json.
    for (const path of ['dist', 'package.json', 'docs/protobuf-server.mjs']) {
      cpSync(join(checkout, path), join(folder, path), { recursive: true });
    }
    rmSync(checkout, { recursive: true });
  });
}

/** Real Protobuf files, and a parser that is not ours. */
export function protobufPackages() {
  const installed = install({ 'google-proto-files': PROTO_FILES_VERSION, protobufjs: '8.8.1' });
  return {
    files: join(installed, 'node_modules/google-proto-files'),
    protobuf: createRequire(join(installed, 'package.json'))('protobufjs'),
  };
}

/** What protoc says about the copy of those files in `root`. It takes minutes, so the answer is kept. */
export function protocVerdict(root) {
  const folder = cachedFolder(`protoc-on-${PROTO_FILES_VERSION}`, (partial) => {
    const { references, errors } = askProtoc(root);
    writeFileSync(join(partial, 'verdict.json'), JSON.stringify({ references, errors }));
  });
  return JSON.parse(readFileSync(join(folder, 'verdict.json'), 'utf8'));
}

/** The command for buf with some arguments. It runs without a network, so it can only use the local files. */
export function buf(args) {
  const name = `@bufbuild/buf-linux-${process.arch === 'arm64' ? 'aarch64' : process.arch}`;
  const program = join(install({ [name]: '1.76.0' }), 'node_modules', name, 'bin/buf');
  // buf logs every request, which would bury the tables.
  const script = `BUF_CACHE_DIR="$1" exec "$0" ${args} 2>/dev/null`;
  return ['unshare', '--net', '--map-root-user', 'sh', '-c', script, program, cached('buf')];
}

/** GitHub's schema, and the commands for our GraphQL example and for the GraphQL Foundation's server. */
export function graphqlServers() {
  const folder = install({
    '@octokit/graphql-schema': '16.0.0',
    graphql: '16.15.0',
    'graphql-language-service-cli': '3.5.0',
  });
  // The example imports both this package and `graphql` by name, so it runs from a copy beside the two.
  const [link, example] = ['node_modules/foo-language-server', 'graphql-server.mjs'].map((name) => join(folder, name));
  rmSync(link, { force: true });
  symlinkSync(here('../..'), link);
  cpSync(here('../../docs/graphql-server.mjs'), example);
  return {
    schema: readFileSync(join(folder, 'node_modules/@octokit/graphql-schema/schema.graphql'), 'utf8'),
    ours: [process.execPath, example, '--stdio'],
    theirs: [process.execPath, join(folder, 'node_modules/.bin/graphql-lsp'), 'server', '-m', 'stream'],
  };
}

function install(dependencies) {
  return cachedFolder(Object.entries(dependencies).flat().join('-').replaceAll('/', '-'), (folder) => {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
    shell('npm install --ignore-scripts --prefer-offline --no-audit --no-fund', folder);
  });
}

/** A folder gets its name only when it is complete, so that an interrupted installation starts again. */
function cachedFolder(name, fill) {
  const [folder, partial] = [cached(name), cached(`${name}.partial`)];
  if (!existsSync(folder)) {
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { recursive: true });
    fill(partial);
    renameSync(partial, folder);
  }
  return folder;
}
