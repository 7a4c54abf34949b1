import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { commitAll, git, GIT_ENV } from '../cli/repositories.js';
import { names } from '../support/checks.js';
import { uriOf } from '../support/client.js';
import { folder, write } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { modelOn, project } from '../support/models.js';
import { cli, launch } from '../support/server.js';

const at = (depth) => `${'d/'.repeat(depth)}a.foo`;
const skipped = (root) => `${root}/d/d/d/… has folders nested deeper than the limit of 500, which are skipped`;

function deepFolder() {
  const root = folder({
    [at(0)]: 'var top;',
    [at(500)]: 'var limit;',
    [at(501)]: 'var past;',
    [at(2000)]: 'var deep;',
  });
  // Node's own removal recurses.
  afterTest(() => execFileSync('rm', ['-rf', root]));
  return root;
}

describe('folders that are 2,000 deep', () => {
  it('are compared with a Git revision up to the limit, and leave no temporary folder', () => {
    const [root, temporary] = [deepFolder(), folder()];
    git(root, 'init');
    commitAll(root);
    write(root, { [at(0)]: 'var top; var added;' });
    const env = { ...GIT_ENV, TMPDIR: temporary, NODE_DISABLE_COMPILE_CACHE: '1' };
    const { stdout, stderr } = cli(['diff', '--base', 'HEAD'], { cwd: root, env });
    expect([stdout, readdirSync(temporary)]).to.eql(['a.foo:1:14: added var added\n', []]);
    expect(stderr).to.match(/^(.* the limit of 500, which are skipped\n)+$/);
  });

  it('are listed by the commands up to the limit, with one message', () => {
    const root = deepFolder();
    const { status, stdout, stderr } = cli(['symbols', root]);
    expect([status, stdout.match(/\b(top|limit|past|deep)\b/g).sort()]).to.eql([2, ['limit', 'top']]);
    expect(stderr.trim().split('\n')).to.have.length(1);
    expect(stderr).to.contain(skipped(root));
    expect(cli(['symbols', join(root, at(2000))]).stdout).to.match(/\bdeep\b/);
  });

  it('are searched by the server up to the limit, and any file can be opened', async () => {
    const root = deepFolder();
    const client = await launch().initialize(root, { initializationOptions: { workspaceDiagnostics: true } });
    expect(names(await client.search())).to.have.members(['top', 'limit']);
    expect(client.all('window/showMessage')).to.eql([{ type: 2, message: skipped(root) }]);
    expect(names(await client.ask('documentSymbol', uriOf(join(root, at(2000)))))).to.eql(['deep']);
    const unsaved = uriOf(join(root, 'new', at(12_000)));
    client.open(unsaved, 'var unsaved;');
    client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: unsaved, type: 1 }] });
    expect(names(await client.search('unsaved'))).to.eql(['unsaved']);
  });

  it('have handles, mementos and deltas up to the limit', async () => {
    const root = deepFolder();
    const { model, errors, deltas } = modelOn([root]);
    const [{ element }] = await model.search('limit');
    expect(model.fromMemento(element.memento).equals(element)).to.equal(true);
    expect(model.fromMemento(`=root${'/d'.repeat(2400)}`)).to.equal(undefined);
    expect([500, 501, 2000].map((depth) => model.contains(join(root, at(depth))))).to.eql([true, false, false]);
    write(root, { [at(500)]: 'var changed;' });
    model.refresh();
    expect(deltas()[0]).to.match(/a\.foo \*\{CONTENT\}$/);
    expect(errors.map(({ code, message }) => [code, message])).to.eql([['SCAN_LIMIT', skipped(root)]]);

    renameSync(join(root, 'd/d'), join(root, 'e'));
    model.refresh();
    expect(names(await model.search(''))).to.have.members(['top', 'changed', 'past']);
  });

  it('cannot be a source root', async () => {
    const { errors } = await project({ 'foo.json': { sourceRoots: ['d/'.repeat(2000)] } });
    expect(errors.join()).to.contain('"sourceRoots" has a folder deeper than the limit of 500');
  });
});
