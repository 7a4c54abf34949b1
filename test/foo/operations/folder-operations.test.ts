import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { planCopy, planCreateFile, planDelete, planMove, planRename } from '../../../server/index.js';
import { failure } from '../../support/checks.js';
import { failWith } from '../../support/faults.js';
import { diskOf, write } from '../../support/folders.js';
import { everything, project } from '../../support/models.js';

const LIB = { 'a.foo': 'var a;', 'notes.txt': 'notes', 'sub/b.foo': 'var b;', 'x.log': 'ignored' };
const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${prefix}/${name}`, text]));

async function withLib(more = {}) {
  const opened = await project({ '.gitignore': '*.log', ...under('lib', LIB), 'other/': '', ...more });
  const [top] = opened.model.projects;
  const disk = () => Object.fromEntries(Object.entries(diskOf(opened.root)).slice(1));
  return { ...opened, top, disk, lib: top.folder('lib'), other: top.folder('other') };
}

describe('operations on folders', () => {
  it('copy, rename, move and delete them with all their files, each with its delta', async () => {
    const { model, top, lib, other, disk, deltas } = await withLib();
    const step = (plan) => {
      plan.apply();
      return deltas().join().replace('Foo *{CHILDREN} | root *{CHILDREN} | ', '');
    };
    expect(step(planCopy([lib], top, { names: ['copy'] }))).to.equal('copy +{}');
    expect(disk()).to.eql({ ...under('copy', LIB), ...under('lib', LIB) });
    expect(step(planRename([lib], ['src']))).to.equal('lib -{MOVED_TO} | src +{MOVED_FROM}');
    expect(step(planMove([top.folder('src')], other))).to.equal(
      'other *{CHILDREN} | src +{MOVED_FROM} | src -{MOVED_TO}',
    );
    expect(step(planDelete([top.folder('copy'), top.folder('copy').file('a.foo')]))).to.equal('copy -{}');
    expect([disk(), await everything(model)]).to.eql([
      under('other/src', LIB),
      ['other/src/a.foo:a@4', 'other/src/sub/b.foo:b@4'],
    ]);
  });

  for (const plan of [planCopy, planMove]) {
    it(`merge one into another with ${plan.name} and replace, which deletes nothing else`, async () => {
      const old = { 'a.foo': 'var old;', 'notes.txt': 'old', 'sub/kept.foo': 'var kept;' };
      const { lib, other, disk } = await withLib(under('other/lib', old));
      const buffer = other.folder('lib').file('a.foo').openBuffer();
      plan([lib], other, { replace: true }).apply();
      expect(disk()).to.eql({ ...(plan === planCopy && under('lib', LIB)), ...under('other/lib', { ...old, ...LIB }) });
      expect([lib.exists(), buffer.text]).to.eql([plan === planCopy, 'var a;']);
    });
  }

  for (const [what, plan, crossesDisks] of [
    ['copy', planCopy],
    ['move', planMove],
    ['move to another disk', planMove, true],
  ]) {
    it(`keep links working in a ${what}`, async () => {
      const { root, lib, other } = await withLib({ 'out.txt': 'out' });
      const links = { inner: 'sub/b.foo', outer: '../out.txt', absolute: join(root, 'lib/notes.txt') };
      for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(root, 'lib', name));
      if (crossesDisks) failWith('renameSync', 'EXDEV', (from, to) => from.includes('other') !== to.includes('other'));
      plan([lib], other).apply();
      expect(Object.keys(links).map((name) => fs.readlinkSync(join(root, 'other/lib', name)))).to.eql([
        'sub/b.foo',
        '../../out.txt',
        join(root, 'other/lib/notes.txt'),
      ]);
      expect([lib.exists(), Object.keys(diskOf(other.path)).length]).to.eql([plan === planCopy, 7]);
    });
  }

  it('delete a link to a folder, and not what it leads to', async () => {
    const { root, model, top } = await withLib({ '../outside/o.foo': 'var o;' });
    fs.symlinkSync('../outside', join(root, 'link'));
    model.refresh();
    planDelete([top.folder('link')]).apply();
    expect([top.folder('link').exists(), diskOf(join(root, '../outside'))]).to.eql([false, { 'o.foo': 'var o;' }]);
  });

  it('delete one that has changed behind their back only when forced, and never if it changes after that', async () => {
    const { root, lib, disk } = await withLib();
    write(root, { 'lib/sub/new.foo': 'var n;' });
    expect(failure(() => planDelete([lib])).code).to.equal('OUT_OF_SYNC');
    write(root, { 'lib/a.foo': 'var changed;' });
    const plan = planDelete([lib], { force: true });
    write(root, { 'lib/x.log': 'IGNORED' });
    expect(failure(() => plan.apply()).code).to.equal('STALE_SNAPSHOT');
    planDelete([lib], { force: true }).apply();
    expect(disk()).to.eql({});
  });

  it('create a file in folders that are not there yet', async () => {
    const { model, top, root, deltas } = await withLib();
    const plan = planCreateFile(top.folder('new').folder('deep'), 'c.foo', 'var c;');
    expect(fs.existsSync(join(root, 'new'))).to.equal(false);
    plan.apply();
    expect([deltas(), await everything(model)]).to.eql([
      ['Foo *{CHILDREN} | root *{CHILDREN} | new +{}'],
      ['lib/a.foo:a@4', 'lib/sub/b.foo:b@4', 'new/deep/c.foo:c@4'],
    ]);
  });

  const REFUSALS = [
    ['INVALID_DESTINATION', ({ lib }) => planMove([lib], lib.folder('sub'))],
    ['INVALID_DESTINATION', ({ lib }) => planCopy([lib], lib)],
    ['INVALID_DESTINATION', ({ lib }) => planCopy([lib], lib.file('a.foo'))],
    ['INVALID_NAME', ({ lib }) => planRename([lib], ['../up'])],
    ['INVALID_NAME', ({ top }) => planCreateFile(top.folder('..').folder('new'), 'a.foo', '')],
    ['ELEMENT_DOES_NOT_EXIST', ({ top, other }) => planMove([top.folder('none')], other)],
    ['ELEMENT_DOES_NOT_EXIST', ({ top }) => planDelete([top.folder('..')])],
    ['ELEMENT_DOES_NOT_EXIST', ({ model }) => planCreateFile(model.project('none'), 'a.foo', '')],
    ['NAME_COLLISION', ({ lib }) => planRename([lib], ['other'])],
    ['NAME_COLLISION', ({ lib }) => planRename([lib], ['.gitignore'], { replace: true })],
    ['NAME_COLLISION', ({ lib, other }) => planMove([lib, lib.file('a.foo')], other)],
    ['NAME_COLLISION', ({ lib }) => planRename([lib, lib.file('a.foo').variable('a')], ['src', 'z'])],
    ['NAME_COLLISION', ({ lib, top }) => planMove([lib], top, { names: ['linked'], replace: true })],
    ['READ_ONLY', ({ top }) => planDelete([top.folder('locked')])],
    ['READ_ONLY', ({ top }) => planMove([top.folder('locked').file('l.foo')], top)],
    ['READ_ONLY', ({ top }) => planCreateFile(top.folder('sealed'), 'a.foo', '')],
    ['READ_ONLY', ({ top }) => planCreateFile(top.folder('sealed').folder('new'), 'a.foo', '')],
    ['WRITE_FAILED', ({ lib }) => planCreateFile(lib.folder('notes.txt'), 'a.foo', '')],
  ];
  for (const [code, plan] of REFUSALS) {
    it(`say ${code} for ${String(plan).split('=>')[1]}`, async () => {
      const opened = await withLib({ 'locked/l.foo': '', 'linked/': '', 'sealed/': '' });
      fs.chmodSync(join(opened.root, 'locked/l.foo'), 0o444);
      fs.chmodSync(join(opened.root, 'sealed'), 0o555);
      fs.symlinkSync('../lib/notes.txt', join(opened.root, 'linked/a.foo'));
      opened.model.refresh();
      const before = opened.disk();
      expect([failure(() => plan(opened).apply()).code, opened.disk()]).to.eql([code, before]);
    });
  }
});
