import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codeBlocks } from '../../support/docs.js';
import { needs } from '../../support/programs.js';
import { EDITOR_FILES, editorEnvironment } from './environment.js';
import { ACTIONS, remoteControl } from './remote-control.js';

const SCRIPT = fileURLToPath(new URL('neovim.lua', import.meta.url));

export function needsNeovim() {
  const check = `execute has('nvim-0.7') ? 'quit' : 'cquit'`;
  needs('nvim', ['--headless', '--clean', '-c', check], 'Neovim 0.7 or later');
}

/** The manual's Lua that has `word` in it. */
export const documentedLua = (word) =>
  codeBlocks('docs/editors.md', 'lua')
    .find((block) => block.includes(word))
    .replaceAll('/path/to/editors', EDITOR_FILES);

/** The manual's lines that start the server for "proto" or "graphql", for whichever version of Neovim runs them. */
export function recipeLua(language) {
  const [current, older] = codeBlocks('docs/protobuf-and-graphql.md', 'lua');
  return `if vim.lsp.enable then\n${current}else\n${older}end\n`.replaceAll('proto', language);
}

/** The same lines, for an example that is not installed as a command. */
export const exampleLua = (program, language = 'proto') =>
  recipeLua(language).replaceAll(
    `cmd = { '${language}-language-server'`,
    `cmd = { ${JSON.stringify(process.execPath)}, ${JSON.stringify(program)}`,
  );

export function startNeovim(cwd, init = documentedLua('runtimepath')) {
  const environment = editorEnvironment({ 'init.lua': init });
  const command = ['nvim', '--headless', '-n', '-i', 'NONE', '-u', join(environment.home, 'init.lua'), '-S', SCRIPT];
  return remoteControl(command, cwd, environment, [
    ...ACTIONS,
    'command',
    'evaluate',
    'moveTo',
    'references',
    'completions',
  ]);
}
