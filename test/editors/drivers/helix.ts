// Helix has no scripting, so this types into it and reads its screen, in a tmux server of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { eventually } from '../../support/checks.js';
import { afterTest } from '../../support/hooks.js';
import { EDITOR_FILES, editorEnvironment } from './environment.js';

const CONFIG = `
[editor]
auto-completion = false
auto-pairs = false
auto-info = false
end-of-line-diagnostics = "hint"
gutters = []
statusline = { left = ["mode", "file-name", "file-modification-indicator", "separator"], right = ["position"] }
inline-diagnostics = { cursor-line = "disable", other-lines = "disable" }
`;

function startTerminal(cwd, { home, env }) {
  const options = ['-S', join(home, 'tmux'), '-f', '/dev/null', '-u'];
  const tmux = (...args) => execFileSync('tmux', [...options, ...args], { cwd, env, encoding: 'utf8' });
  tmux('new-session', '-d', '-x', '200', '-y', '30', `exec hx -v --log "$HOME/log"`);
  afterTest(() => spawnSync('tmux', [...options, 'kill-server']));
  const screen = () => tmux('capture-pane', '-p');
  return {
    screen,
    press: (...keys) => tmux('send-keys', ...keys),
    // In hexadecimal, as tmux would take a final semicolon for its own.
    type: (text) => tmux('send-keys', '-H', ...Buffer.from(text).toString('hex').match(/../g)),
    see: (pattern) => eventually(() => pattern.exec(screen()) ?? expect.fail(`No ${pattern} in\n${screen()}`)),
  };
}

/** Has those actions of remote-control.ts that Helix can do. */
export async function startHelix(cwd) {
  const environment = editorEnvironment({
    '.config/helix/config.toml': CONFIG,
    '.config/helix/languages.toml': readFileSync(join(EDITOR_FILES, 'helix/languages.toml')),
  });
  const { screen, press, type, see } = startTerminal(cwd, environment);
  await see(/ NOR /);

  let marks = 0;
  /** Types `keys`, and waits until Helix has got past them. The mark is in the status line, as messages get cleared. */
  function enter(keys) {
    type(`${keys}:set statusline.separator mark-${++marks}\r`);
    return see(new RegExp(`mark-${marks} `));
  }

  async function openPicker(key) {
    type(` ${key}`);
    await see(/ kind +name /);
  }

  /** The names in the open picker, once all have arrived. */
  function pickerRows(query = '') {
    return eventually(() => {
      const text = screen();
      const names = Array.from(text.matchAll(/│ [> ] (?:variable|function) (\w+(?:\(.*?\))?)/g), ([, name]) => name);
      expect(text).to.match(new RegExp(`│ ${query} +${names.length}/[1-9]\\d* │`));
      for (const name of names) expect(name).to.contain(query);
      return names;
    });
  }

  async function pick(key, query = '') {
    await openPicker(key);
    if (query) type(query);
    const names = await pickerRows(query);
    press('C-c');
    await enter('');
    return names;
  }

  /** Waits for an edit from the server to show. */
  async function edit(keys) {
    await enter('');
    const text = () => screen().split(' NOR ')[0];
    const before = text();
    await keys();
    await enter('');
    await eventually(() => expect(text()).not.to.equal(before));
  }

  return {
    runningServers: environment.runningServers,
    async open(path) {
      const opened = () => readFileSync(join(environment.home, 'log'), 'utf8').split('textDocument/didOpen').length;
      const before = opened();
      await enter(`:open ${path}\r`);
      // Only the log tells when the server is ready.
      await eventually(() => expect(opened()).to.be.above(before));
    },
    reload: () => enter(':reload\r'),
    close: () => enter(':buffer-close!\r'),
    async save() {
      await enter(':write\r');
      await eventually(() => expect(screen()).not.to.contain('[+]'));
    },
    quit: () => type(':quit-all!\r'),
    async insertLine(line, text) {
      type(`${line}GO${text}`);
      await see(/ INS /);
      press('Escape');
      await see(/ NOR /);
    },
    deleteLine: (line) => enter(`${line}Gxd`),
    pasteLine: (line) => enter(`${line}GP`),
    async diagnostics() {
      await enter('');
      return Array.from(
        screen()
          .split(' NOR ')[0]
          .matchAll(/\S {2,}(\S.*)$/gm),
        ([, message]) => message,
      );
    },
    outline: () => pick('s'),
    search: (query) => pick('S', query),
    async jumpToSymbol(name) {
      await openPicker('s');
      press(...Array((await pickerRows()).indexOf(name)).fill('Down'), 'Enter');
      await enter('');
      return Number((await see(/ NOR .* (\d+):\d+$/m))[1]);
    },
    rename: (text, name) =>
      edit(async () => {
        // Finds the text, puts the cursor on its start, and asks to rename.
        type(`/${text.replace(/\W/g, '\\$&')}\r`);
        press('M-\\;');
        type('; r');
        await see(/rename-to:/);
        press('C-u');
        type(`${name}\r`);
      }),
    format: () => edit(() => type(':format\r')),
  };
}
