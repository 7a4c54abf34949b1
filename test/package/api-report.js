// Describes the public surface of all entry points. `npm run api` rewrites the reports; the tests compare them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const repository = fileURLToPath(new URL('../..', import.meta.url));

export const ENTRY_POINTS = {
  foo: 'dist/types/server/index.d.ts',
  model: 'dist/types/shared/index.d.ts',
  language: 'dist/types/server/language.d.ts',
};

export const reportPath = (name) => join(repository, `test/package/${name}.api.md`);

/** The report for the built package. */
export async function describeApi(name) {
  const values = Object.keys(await import(name === 'foo' ? 'foo-language-server' : `foo-language-server/${name}`));
  return `${describeTypes(name)}\nAll are types only, except: ${values.join(', ')}.\n`;
}

function describeTypes(name) {
  const folder = mkdtempSync(join(tmpdir(), 'foo-api-'));
  const entry = join(repository, ENTRY_POINTS[name]);
  const silent = { default: { logLevel: 'none', addToApiReportFile: false } };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(repository, 'package.json'),
    configObject: {
      projectFolder: repository,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { module: 'NodeNext', target: 'ES2023', strict: true, types: ['node'] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: folder,
        includeForgottenExports: name !== 'model',
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  try {
    Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
    // Whether a member has a doc comment is no part of the surface.
    return readFileSync(join(folder, `${name}.api.md`), 'utf8').replace(/^ *\/\/ .*\n/gm, '');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of Object.keys(ENTRY_POINTS)) writeFileSync(reportPath(name), await describeApi(name));
}
