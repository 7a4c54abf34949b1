import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { planCreateFile, planDelete, planMove, planRename } from '../../../server/index.js';
import { Transaction } from '../../../server/workspace/write/transaction.js';
import { failure } from '../../support/checks.js';
import { failWith } from '../../support/faults.js';
import { diskOf, folder, write } from '../../support/folders.js';
import { project } from '../../support/models.js';
import { intercepting } from './interrupted.js';

/** The calls that change something, each as its name and its file's. A backup is named `bak`. */
function writesOf(work) {
  const writes = [];
  let opened;
  intercepting((call, isWrite, [first, second]) => {
    if (call === 'openSync') opened = first;
    const path = typeof first === 'number' ? opened : call === 'copyFileSync' ? second : first;
    if (isWrite) writes.push(`${call.replace('Sync', '')} ${basename(path).replace(/.*\.bak$/, 'bak')}`);
  }, work);
  return writes;
}

describe('the order of writes', () => {
  it('has each text on the disk before the file that it comes from is touched', async () => {
    const { file } = await project({ 'a.foo': 'var x;\n', 'b.foo': 'var y;\n', 'c.foo': '' });
    const [a, b, c] = ['a.foo', 'b.foo', 'c.foo'].map(file);
    const plan = planMove([a.variable('x'), b.variable('y')], [b, c]);
    expect(writesOf(() => plan.apply()).filter((each) => each.startsWith('fsync'))).to.eql(
      ['bak', 'c.foo', 'bak', 'b.foo', 'bak', 'a.foo'].map((name) => `fsync ${name}`),
    );
  });

  it('flushes a copy on another disk before its original is deleted', async () => {
    const { file } = await project({ 'a.foo': 'var x;', 'mounted/': '' });
    const plan = planMove([file('a.foo')], file('mounted/a.foo').parent, { names: ['b.foo'] });
    const refusedRename = 'rename a.foo';
    expect(writesOf(() => plan.apply())).to.eql([
      refusedRename,
      'copyFile b.foo',
      'fsync b.foo',
      'rename a.foo',
      'rm bak',
    ]);
  });
});

describe('a backup', () => {
  it('can be read by its owner alone', async () => {
    const { root, file } = await project({ 'a.foo': 'var secret;' });
    const plan = planRename(file('a.foo').children, ['other']);
    const modes = [];
    intercepting(
      (call, _isWrite, [path]) => call === 'rmSync' && modes.push(fs.statSync(path).mode & 0o777),
      () => plan.apply(),
    );
    expect([modes, diskOf(root)]).to.eql([[0o600], { 'a.foo': 'var other;' }]);
  });

  for (const name of [`${'n'.repeat(251)}.foo`, `${'😀'.repeat(62)}.foo`]) {
    it(`can be made of a file whose name has ${Buffer.byteLength(name)} bytes`, async () => {
      const { root, file } = await project({ [name]: 'var x;' });
      planRename(file(name).children, ['y']).apply();
      expect(diskOf(root)).to.eql({ [name]: 'var y;' });
    });
  }
});

describe('a plan that deletes a file after an edit of another', () => {
  async function planned() {
    const { root, file } = await project({ 'a.foo': 'var x;', 'b.foo': 'var y;' });
    const plan = planDelete([file('a.foo').variable('x'), file('b.foo')], { force: true });
    return { root, plan, changeFile: () => write(root, { 'b.foo': 'var theirs;' }) };
  }

  it('writes nothing at all if that file has changed', async () => {
    const { plan, changeFile } = await planned();
    changeFile();
    expect(writesOf(() => expect(() => plan.apply()).to.throw('b.foo has changed'))).to.eql([]);
  });

  it('is undone if that file changes during the edit', async () => {
    const { root, plan, changeFile } = await planned();
    let writes = 0;
    intercepting(
      (_, isWrite) => isWrite && ++writes === 1 && changeFile(),
      () => expect(() => plan.apply()).to.throw('b.foo has changed'),
    );
    expect(diskOf(root)).to.eql({ 'a.foo': 'var x;', 'b.foo': 'var theirs;' });
  });
});

describe('a deletion', () => {
  it('is refused if the text around it would join into a new declaration', async () => {
    const { file } = await project({ 'a.foo': 'var\nvar x;\ny;\n' });
    expect(() => planDelete([file('a.foo').variable('x')])).to.throw('would lose or alter a declaration');
  });
});

describe('a name that is taken', () => {
  it('by a working copy that has no file yet is a collision', async () => {
    const { file } = await project({ 'a.foo': 'var a;' });
    const [a, unsaved] = [file('a.foo'), file('unsaved.foo')];
    unsaved.becomeWorkingCopy();
    const plans = [() => planRename([a], [unsaved.name]), () => planCreateFile(a.parent, unsaved.name, '')];
    expect(plans.map((plan) => failure(plan).code)).to.eql(['NAME_COLLISION', 'NAME_COLLISION']);
  });

  it('by a named pipe fails a forced save, which would otherwise wait for ever', async () => {
    const { file } = await project({ 'a.foo': 'var a;' });
    const { path } = file('a.foo');
    const buffer = file('a.foo').openBuffer();
    buffer.append('var b;');
    fs.rmSync(path);
    execFileSync('mkfifo', [path]);
    failWith('readFileSync', 'WOULD_BLOCK', (read) => read === path);
    expect(() => buffer.save({ force: true })).to.throw('it is not a regular file');
  });
});

describe('a transaction', () => {
  const failureOf = (work) => failure(() => Transaction.run(work, expect.fail));

  it('renames nothing onto another file, also when it is undone', () => {
    const root = folder({ a: 'ours', b: 'theirs' });
    const [a, b, c] = ['a', 'b', 'c'].map((name) => join(root, name));
    expect(failureOf((transaction) => transaction.rename(a, b)).code).to.equal('NAME_COLLISION');
    const { message } = failureOf((transaction) => {
      transaction.rename(a, c);
      write(root, { a: 'new' });
      throw new Error('A later step has failed');
    });
    expect(message).to.contain(`Not all earlier changes could be taken back: ${a} already exists`);
    expect(diskOf(root)).to.eql({ a: 'new', b: 'theirs', c: 'ours' });
  });

  it('does not take back a new file that another program has written to', () => {
    const root = folder();
    const { message } = failureOf((transaction) => {
      transaction.write(join(root, 'a'), undefined, Buffer.from('ours'));
      write(root, { a: 'theirs' });
      throw new Error('A later step has failed');
    });
    expect([message.endsWith('a has changed on disk'), diskOf(root)]).to.eql([true, { a: 'theirs' }]);
  });
});
