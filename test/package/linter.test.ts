import { expect } from 'chai';
import { ESLint } from 'eslint';
import { REPOSITORY } from '../support/folders.js';

describe('the linter', () => {
  const FORBIDDEN = [
    ['shared/errors.ts', ['../server/index.js', 'node:fs', 'vscode-uri', 'chevrotain']],
    ['server/foo/syntax/identifiers.ts', ['../model/foo-file.js', '../../workspace/files/paths.js']],
    ['server/foo/model/scratch.ts', ['../../lsp/log.js', 'node:fs']],
    ['server/workspace/file.ts', ['../features/hover.js', 'node:fs', '../foo/language.js', '../language.js']],
    ['server/io/schema.ts', ['../workspace/file.js']],
    ['server/features/hover.ts', ['../lsp/log.js', 'vscode-languageserver', '../foo/language.js']],
    ['server/lsp/log.ts', ['../foo/language.js', 'chevrotain']],
    ...['lsp/log', 'features/hover', 'cli/program'].map((name) => [
      `server/${name}.ts`,
      ['../../shared/outline/declaration-table.js'],
    ]),
    ['server/language.ts', ['./foo/language.js']],
  ];
  // These rules need no types, and loading them is slow.
  const linter = new ESLint({
    cwd: REPOSITORY,
    ruleFilter: ({ ruleId }) => ruleId.startsWith('no-restricted-'),
    overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  });
  for (const [filePath, imports] of FORBIDDEN) {
    it(`keeps ${filePath} from importing upward`, async () => {
      const text = imports.map((name) => `import '${name}';\n`).join('');
      const [{ messages }] = await linter.lintText(text, { filePath });
      expect(messages.filter(({ ruleId }) => ruleId === 'no-restricted-imports')).to.have.length(imports.length);
    });
  }

  it('keeps even the types of server/language out of the workspace', async () => {
    for (const [filePath, module] of [
      ['server/workspace/file.ts', '../language/definition.js'],
      ['server/workspace/scan/listing.ts', '../../language/definition.js'],
    ]) {
      const text = `import type { Language } from '${module}'; export type Other = import('${module}').Language;`;
      const [{ messages }] = await linter.lintText(text, { filePath });
      expect(messages.map(({ ruleId }) => ruleId)).to.eql(['no-restricted-imports', 'no-restricted-syntax']);
    }
  });

  for (const [filePath, text, count] of [
    ['server/lsp/handlers/scan.ts', 'model.$disk.tree.roots;', 1],
    ['server/cli/commands/check.ts', 'const { tree } = model.$disk;', 1],
    ['server/foo/lsp/commands.ts', 'const { $disk } = model; $disk.tree;', 1],
    ['server/language/layout.ts', 'model.$disk.tree.roots;', 0],
    ['server/foo/model/scratch.ts', 'body.$declarations.$table;', 1],
    ['server/lsp/log.ts', 'body.table;', 1],
    ['server/features/hover.ts', 'const { $table } = other;', 2],
    ['server/cli/program.ts', 'model.searchRows();', 1],
    ['shared/errors.ts', 'body.table;', 0],
    ['server/cli/check.ts', "report('No Foo files');", 1],
    ['server/foo/definition.ts', "report('No Foo files');", 0],
  ]) {
    it(`${count ? 'forbids' : 'allows'} ${text} in ${filePath}`, async () => {
      const [{ messages }] = await linter.lintText(text, { filePath });
      expect(messages.map(({ ruleId }) => ruleId)).to.eql(Array(count).fill('no-restricted-syntax'));
    });
  }
});
