// Builds dist/: the bin, the two library entry points, and the licences of what is bundled into them.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const BIN = 'dist/foo-language-server.cjs';
const common = { bundle: true, platform: 'node', target: 'node20.19', mainFields: ['module', 'main'], metafile: true };

rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  // One CommonJS file starts fastest. Names stay, for the sake of stack traces.
  build({
    ...common,
    entryPoints: ['server/main.ts'],
    outfile: BIN,
    format: 'cjs',
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    lineLimit: 200,
  }),
  // Splitting gives both entry points one copy of each class.
  build({
    ...common,
    entryPoints: { index: 'server/index.ts', model: 'shared/index.ts' },
    outdir: 'dist',
    format: 'esm',
    splitting: true,
  }),
]);
chmodSync(BIN, 0o755);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], { stdio: 'inherit' });

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
});
writeFileSync('dist/third-party-licenses.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
