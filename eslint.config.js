import { existsSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import importSort from 'eslint-plugin-simple-import-sort';
import globals from 'globals';
import typescript from 'typescript-eslint';

const PROTOCOL = { regex: '^vscode-', message: 'Only the lsp folders speak the protocol.' };
const DISK = {
  regex: '^(node:)?fs(/|$)',
  message: 'Files are read and written by the folders below server/workspace.',
};
const TABLE = { regex: '-table\\.js$', message: 'The table is private storage. Use handles and bodies.' };
const COMPAT = { regex: '/compat/', message: 'The compat folders are for programs written against earlier releases.' };
const ENTRY_POINT = { regex: '^(\\.\\./)+language\\.js$', message: 'Imports point down the layers.' };
const FOO = { regex: '(^|/)foo/|^chevrotain', message: "Only server/foo and Foo's two entry points know of Foo." };

/** Forbids `files` to import the folders `above`, or what `patterns` match. */
function layer(files, above, ...patterns) {
  // The neutral model has folders of the same names, and every layer may import those.
  const regex = `^(?!.*/shared/)\\.\\.?/(.*/)?(${above.join('|')})/`;
  const upward = above.length > 0 ? [{ regex, message: 'Imports point down the layers.' }] : [];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns: [...upward, ...patterns] }] } };
}

const NO_TABLE = {
  selector: 'Identifier[name=/^\\$?(table|store|bodyAt|createBodyAt|searchRows)$/]',
  message: TABLE.message,
};
const NO_DISK_TREE = {
  selector:
    'MemberExpression[property.name="tree"][object.type!="ThisExpression"], ObjectPattern > Property[key.name="tree"]',
  message: 'The tree of folders is private to the workspace. Ask the model or a handle.',
};
// `no-restricted-imports` does not see `import('…')`, which can name a type too.
const NO_LANGUAGE = {
  selector: ':matches(ImportExpression, TSImportType) Literal[value=/\\Wlanguage\\W/]',
  message: 'Imports point down the layers.',
};
const NO_FOO_IN_TEXT = {
  selector: 'Literal[value=/\\bfoo\\b/i], TemplateElement[value.raw=/\\bfoo\\b/i]',
  message: 'This code serves any language, and must take its name from the Language.',
};
const FOO_FILES = ['server/foo/**', 'server/index.ts', 'server/main.ts'];

// The extension's types come with its own dependencies, which `npm run vsix` installs. Without them fewer rules apply.
const EXTENSION = 'editors/vscode/src/**';
const hasExtensionTypes = existsSync(new URL('editors/vscode/node_modules', import.meta.url));

export default defineConfig(
  { ignores: ['**/dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: [EXTENSION], extends: [typescript.configs.strict] },
  {
    files: ['server/**', 'shared/**', ...(hasExtensionTypes ? [EXTENSION] : [])],
    ignores: ['**/*.json'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-sort': importSort },
    rules: {
      'import-sort/imports': ['error', { groups: [['^node:', '^[^.]', '^\\.']] }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // A language narrows the neutral model's handles to its own classes, which this rule takes for forgery.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // Interfaces that merge with a class give it fields which a subclass may replace with getters.
      '@typescript-eslint/no-unsafe-declaration-merging': 'off',
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'max-lines': ['error', 400],
    },
  },
  {
    files: ['test/**/*.ts', 'docs/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.mocha },
  },
  layer('shared/**', ['server'], PROTOCOL, { regex: '^(node:|fs$|chevrotain)', message: 'The model is neutral.' }),
  { ...layer('server/**', [], FOO), ignores: FOO_FILES },
  layer('server/io/**', ['lsp', 'cli', 'features', 'language', 'workspace'], FOO, PROTOCOL),
  layer('server/workspace/**', ['lsp', 'cli', 'features', 'language'], FOO, PROTOCOL, DISK, ENTRY_POINT),
  layer('server/workspace/*/**', ['lsp', 'cli', 'features', 'language'], FOO, PROTOCOL, ENTRY_POINT, {
    regex: '^\\.\\./[^./][^/]*$',
    message: 'The code for the disk knows nothing of handles.',
  }),
  layer('server/language/**', ['lsp', 'cli', 'features'], FOO, PROTOCOL, DISK),
  layer('server/features/**', ['lsp', 'cli'], FOO, PROTOCOL, DISK, TABLE, COMPAT),
  layer('server/lsp/**', ['cli'], FOO, TABLE, COMPAT),
  layer('server/cli/**', [], FOO, PROTOCOL, TABLE, COMPAT),
  layer('server/foo/syntax/**', ['lsp', 'cli', 'features', 'operations', 'model', 'workspace'], PROTOCOL, DISK),
  layer('server/foo/model/**', ['lsp', 'cli'], PROTOCOL, DISK, TABLE),
  layer('server/foo/{operations,features}/**', ['lsp', 'cli'], PROTOCOL, DISK, TABLE, COMPAT),
  layer('server/foo/lsp/**', ['cli'], TABLE, COMPAT),
  { files: ['server/**'], ignores: FOO_FILES, rules: { 'no-restricted-syntax': ['error', NO_FOO_IN_TEXT] } },
  {
    files: ['server/{lsp,features,cli}/**'],
    rules: { 'no-restricted-syntax': ['error', NO_TABLE, NO_DISK_TREE, NO_FOO_IN_TEXT] },
  },
  { files: ['server/workspace/**'], rules: { 'no-restricted-syntax': ['error', NO_LANGUAGE, NO_FOO_IN_TEXT] } },
  {
    files: ['server/foo/{lsp,features,operations,model}/**'],
    rules: { 'no-restricted-syntax': ['error', NO_TABLE, NO_DISK_TREE] },
  },
  { files: ['**/compat/**'], rules: { '@typescript-eslint/no-deprecated': 'off' } },
);
