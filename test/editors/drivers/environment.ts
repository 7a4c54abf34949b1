import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { eventually } from '../../support/checks.js';
import { BIN } from '../../support/client.js';
import { folder, REPOSITORY } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';

export const EDITOR_FILES = join(REPOSITORY, 'editors');

/** An ended process that nobody has reaped yet, as in a container, counts as gone. */
const isRunning = (pid) =>
  /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout);

/** A home of an editor's own, with these files in it, and the built server first on its PATH. */
export function editorEnvironment(files = {}) {
  const home = folder({
    'bin/foo-language-server': `#!/bin/sh\necho $$ >>"$HOME/servers"\nexec "$FOO_NODE" "$FOO_BIN" "$@"\n`,
    ...files,
  });
  chmodSync(join(home, 'bin/foo-language-server'), 0o755);
  const inherited = Object.entries(process.env).filter(([name]) => !/^(XDG_|NVIM|VIMINIT|TMUX|GIT_)/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [join(home, 'bin'), process.env.PATH].join(delimiter),
    HOME: home,
    LC_ALL: 'C.UTF-8',
    FOO_NODE: process.execPath,
    FOO_BIN: BIN,
  };
  const log = join(home, 'servers');
  const runningServers = () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').filter(isRunning) : []);
  // A server may write until it ends, so its folders must outlast it.
  afterTest(() => eventually(() => expect(runningServers()).to.eql([])));
  return { home, env, runningServers };
}
