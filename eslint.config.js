import { existsSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const PROTOCOL = { regex: '^vscode-', message: 'Only server/lsp speaks the protocol.' };
const DISK = { regex: '^(node:)?fs(/|$)', message: 'Files are read and written by server/disk.' };

/** Forbids the files in `folder` to import the folders `above`, or what `patterns` match. */
function layer(folder, above, ...patterns) {
  const upward = { regex: `^\\.\\.?/(.*/)?(${above.join('|')})/`, message: 'Imports point down the layers.' };
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [upward, ...patterns] }] },
  };
}

// The neutral model lies in a folder named "model" too, and every layer may import it.
const FOO_MODEL = '(?<!shared/)model';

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
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // A language narrows the neutral model's handles to its own classes, which this rule takes for forgery.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'max-lines': ['error', 400],
    },
  },
  {
    files: ['test/**/*.ts', 'docs/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.mocha },
  },
  layer('shared', ['server'], PROTOCOL, { regex: '^(node:|fs$|chevrotain)', message: 'The model is neutral.' }),
  layer('server/syntax', ['lsp', 'cli', 'features', FOO_MODEL, 'disk'], PROTOCOL, DISK),
  layer('server/disk', ['lsp', 'cli', 'features', FOO_MODEL, 'syntax'], PROTOCOL),
  layer('server/model', ['lsp', 'cli', 'features'], PROTOCOL, DISK),
  layer('server/features', ['lsp', 'cli'], PROTOCOL, DISK),
  layer('server/cli', ['lsp'], PROTOCOL),
  layer('server/lsp', ['cli']),
);
