// Builds dist/: the bin, the library's entry points with their types, and the licences of what is bundled.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join } from 'node:path';

const BIN = 'dist/bin.cjs';
const COMMAND = 'dist/foo-language-server.cjs';
/** Node's compile cache covers only files that are loaded after it is turned on, so the bin is a file of its own. */
const LAUNCHER = `#!/usr/bin/env node
require('node:module').enableCompileCache?.();
require('./${basename(COMMAND)}');
`;
const LIBRARY = { index: 'server/index.ts', model: 'shared/index.ts', language: 'server/language.ts' };

/** Some bundled libraries `require` Node's own modules, which an ES module cannot. */
const builtinsWithoutRequire = {
  name: 'builtins-without-require',
  setup(build) {
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ kind, path }) =>
      kind === 'require-call' && isBuiltin(path) ? { path, namespace: 'builtin' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};

// For `npm install --global <git URL>`, npm runs this without installing the tools that it needs.
if (!existsSync('node_modules/esbuild')) {
  console.error("The build tools are not installed. In a clone of the repository, run 'npm ci'.");
  process.exit(1);
}

rmSync('dist', { recursive: true, force: true });
writeLicences(await bundle());
writeTypes();

async function bundle() {
  const { build } = await import('esbuild');
  const common = {
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    metafile: true,
  };
  // One small CommonJS file starts fastest. Names stay, for the sake of stack traces.
  const small = { minifyWhitespace: true, minifySyntax: true, legalComments: 'none', lineLimit: 200 };
  const results = await Promise.all([
    build({ ...common, ...small, entryPoints: ['server/main.ts'], outfile: COMMAND, format: 'cjs' }),
    // Splitting gives all entry points one copy of each class.
    build({
      ...common,
      entryPoints: LIBRARY,
      outdir: 'dist',
      format: 'esm',
      splitting: true,
      plugins: [builtinsWithoutRequire],
    }),
  ]);
  writeFileSync(BIN, LAUNCHER);
  for (const path of [BIN, COMMAND]) chmodSync(path, 0o755);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

function writeLicences(inputs) {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  writeFileSync('dist/third-party-licenses.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
}

/** Keeps only the declarations that the entry points lead to. The others describe internals. */
function writeTypes() {
  const tsc = ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json', '--outDir', 'dist/all-types'];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  const needed = new Set(Object.values(LIBRARY).map((path) => join(path.replace(/\.ts$/, '.d.ts'))));
  for (const path of needed) {
    const target = join('dist/types', path);
    mkdirSync(dirname(target), { recursive: true });
    renameSync(join('dist/all-types', path), target);
    for (const [, imported] of readFileSync(target, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      needed.add(join(dirname(path), `${imported}.d.ts`));
    }
  }
  rmSync('dist/all-types', { recursive: true });
}
