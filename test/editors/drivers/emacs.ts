import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codeBlocks } from '../../support/docs.js';
import { needs } from '../../support/programs.js';
import { EDITOR_FILES, editorEnvironment } from './environment.js';
import { ACTIONS, remoteControl } from './remote-control.js';

const SCRIPT = fileURLToPath(new URL('emacs.el', import.meta.url));

/** With the system's packages only, as in the home that the tests give it. */
const BATCH = ['--batch', '--eval', '(setq package-user-dir (make-temp-name "/none"))', '-f', 'package-initialize'];

export function needsEmacs(client) {
  const check = `(kill-emacs (if (and (>= emacs-major-version 28) (locate-library "${client}")) 0 1))`;
  needs('emacs', [...BATCH, '--eval', check], `Emacs 28 or later with ${client}`);
}

/** Emacs, set up as the manual says for `client`, which is "eglot" or "lsp-mode". */
export function startEmacs(client, cwd, settings = '') {
  const documented = codeBlocks('docs/editors.md', 'elisp')[0].replace('/path/to/editors', EDITOR_FILES);
  const init = client === 'eglot' ? documented : documented.replace("#'eglot-ensure", "#'lsp");
  return startEmacsWith(client, cwd, init + settings);
}

/** Emacs with no set-up but `init`. */
export function startEmacsWith(client, cwd, init) {
  const environment = editorEnvironment({ 'init.el': `;; -*- lexical-binding: t -*-\n${init}` });
  const files = ['-l', client, '-l', join(environment.home, 'init.el'), '-l', SCRIPT];
  return remoteControl(['emacs', ...BATCH, ...files], cwd, environment, [...ACTIONS, 'evaluate', 'hint']);
}
