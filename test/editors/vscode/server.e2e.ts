import { spawnSync } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { expect } from 'chai';
import { folder, write } from '../../support/folders.js';
import { codeServer, openWindow } from './hooks.js';
import { becomes, retry } from './waiting.js';

/** The ids of the language servers that this VS Code runs for the folder `root`. */
function serversIn(root) {
  const { stdout } = spawnSync('pgrep', ['--pgroup', codeServer.pid, '--full', 'foo-language-server.cjs --node-ipc']);
  const pids = String(stdout).match(/\d+/g) ?? [];
  return pids.map(Number).filter((pid) => readlinkSync(`/proc/${pid}/cwd`) === root);
}

/** Waits until there is one server, other than `previous`. */
function newServerIn(root, previous?) {
  return retry(() => {
    const pids = serversIn(root);
    expect(pids).to.have.length(1).and.not.include(previous);
    return pids[0];
  });
}

describe('the server in VS Code', () => {
  it('restarts on command, also when it hangs, and keeps unsaved text', async () => {
    const root = folder({ 'a.foo': '' });
    const code = await openWindow(root);
    await code.openFile('a.foo');
    await code.type('var unsaved;');
    await code.findsSymbols('unsaved', ['unsaved | a.foo']);
    const first = await newServerIn(root);

    await code.run('Foo: Restart Server');
    const second = await newServerIn(root, first);
    await code.findsSymbols('unsaved', ['unsaved | a.foo']);

    process.kill(second, 'SIGSTOP');
    await code.run('Foo: Restart Server');
    await newServerIn(root, second);
    await code.findsSymbols('unsaved', ['unsaved | a.foo']);
  });

  it('comes back after a crash, without the problems that were fixed meanwhile', async () => {
    const root = folder({ 'a.foo': 'var a', 'b.foo': 'var b;' });
    const code = await openWindow(root);
    const brokenFiles = async () => (await code.problems()).map((problem) => problem.split(' ')[0]);
    await code.showProblems();
    await becomes(brokenFiles, ['a.foo']);
    const server = await newServerIn(root);
    process.kill(server, 'SIGSTOP');
    write(root, { 'a.foo': 'var a;', 'b.foo': 'var b' });
    process.kill(server, 'SIGKILL');
    await becomes(brokenFiles, ['b.foo']);
  });

  it('is traced by foo.trace.server, which raises no message', async () => {
    const code = await openWindow(
      folder({ 'a.foo': 'var a;', '.vscode/settings.json': { 'foo.trace.server': 'messages' } }),
    );
    await code.findsSymbols('a', ['a | a.foo']);
    await code.run('Output: Show Output Channels...');
    await code.pick('Foo');
    await code.page
      .locator('.output-view .view-line', { hasText: /Received\sresponse\s'workspace\/symbol/ })
      .first()
      .waitFor();
    expect(await code.notifications()).to.eql([]);
  });
});
