// Packs foo.vsix: the extension, the built server, the schema of foo.json, and the licences of what is bundled.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

process.chdir(import.meta.dirname);
rmSync('dist', { recursive: true, force: true });

const { metafile } = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  external: ['vscode'],
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
});
cpSync('../../dist/foo-language-server.cjs', 'dist/foo-language-server.cjs');
cpSync('../foo.schema.json', 'dist/foo.schema.json');

cpSync('../../dist/third-party-licenses.txt', 'dist/licenses/server.txt');
for (const input of Object.keys(metafile.inputs)) {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
  const licence = folder && readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (licence) cpSync(join(folder, licence), `dist/licenses/${name}.txt`);
}

await createVSIX({
  packagePath: 'foo.vsix',
  // The extension has the version of the server in it.
  version: JSON.parse(readFileSync('../../package.json', 'utf8')).version,
  updatePackageJson: false,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
