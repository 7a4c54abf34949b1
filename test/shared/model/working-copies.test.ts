import { chmodSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DeltaFlag, TextBuffer } from '../../../shared/index.js';
import { failure, names } from '../../support/checks.js';
import { fixtures, write } from '../../support/folders.js';
import { modelOn, project } from '../../support/models.js';

describe('a working copy', () => {
  const ABOVE = 'Foo *{CHILDREN} | Test002 *{CHILDREN} | test.foo';
  const RECONCILED = 'test.foo *{CHILDREN, CONTENT, FINE_GRAINED}';
  let model, file, deltas, events;
  beforeEach(async () => {
    ({ model, deltas, events } = modelOn([join(fixtures(), 'Test002')]));
    await model.updateIndex();
    file = model.project('Test002').file('test.foo');
  });

  function become() {
    file.becomeWorkingCopy();
    deltas();
  }

  function edit(from, to) {
    file.buffer.setText(file.buffer.text.replace(from, to));
    file.reconcile();
    return deltas().join('\n');
  }

  it('scenario 9: counts its users', () => {
    const acquired = [
      file.acquireExistingWorkingCopy(),
      file.becomeWorkingCopy(),
      file.becomeWorkingCopy(),
      file.acquireExistingWorkingCopy(),
    ];
    expect(acquired).to.eql([false, true, false, true]);
    expect([file.debugName, names(model.workingCopies)]).to.eql(['[Working copy] test.foo', ['test.foo']]);
    expect([1, 2, 3].map(() => file.releaseWorkingCopy())).to.eql([false, false, true]);
    expect([file.isOpen, file.buffer, deltas().length]).to.eql([false, undefined, 2]);
    expect(failure(() => file.releaseWorkingCopy()).code).to.equal('NOT_A_WORKING_COPY');
  });

  for (const [hook, announcements] of [
    ['onInit', 0],
    ['onReconcile', 2],
  ]) {
    it(`scenario 10: rolls back when ${hook} throws`, () => {
      let disposals = 0;
      expect(() => file.becomeWorkingCopy({ [hook]: () => expect.fail('no'), onDispose: () => disposals++ })).to.throw(
        'no',
      );
      expect([disposals, file.isWorkingCopy, file.buffer, deltas().length]).to.eql([
        1,
        false,
        undefined,
        announcements,
      ]);
    });
  }

  it('scenario 11: announces its beginning, its end and changes to its file', () => {
    file.becomeWorkingCopy();
    utimesSync(file.path, 1, 1);
    model.refresh();
    file.releaseWorkingCopy();
    expect(deltas()).to.eql(
      ['*{WORKING_COPY}', '*{CONTENT, UNDERLYING_RESOURCE}', '*{WORKING_COPY}'].map((end) => `${ABOVE} ${end}`),
    );
  });

  it('scenario 12: exists without its project', async () => {
    const text = readFileSync(file.path, 'utf8');
    rmSync(file.project.path, { recursive: true });
    model.refresh();
    deltas();
    file.becomeWorkingCopy({ buffer: new TextBuffer(text) });
    expect([deltas(), file.variables.length, file.functions.length, file.project.exists()]).to.eql([
      [`${ABOVE} +{WORKING_COPY}`],
      2,
      3,
      false,
    ]);
    expect(names(await model.search('x'))).to.eql(['x']);
    file.releaseWorkingCopy();
    expect([deltas(), file.exists()]).to.eql([[`${ABOVE} -{WORKING_COPY}`], false]);
  });

  it('scenario 13: reports how its first buffer differs from the file', () => {
    write(file.project.path, { 'test.foo': '' });
    let reconciles = 0;
    file.becomeWorkingCopy({ buffer: new TextBuffer('var q;'), onReconcile: () => reconciles++ });
    expect(events.map(({ type }) => type)).to.eql(['change', 'reconcile']);
    expect(deltas()).to.eql([`${ABOVE} *{WORKING_COPY}`, `${RECONCILED} | q +{}`]);
    const { body } = file;
    file.reconcile();
    file.reconcile({ force: true });
    expect([deltas(), reconciles, file.body === body]).to.eql([[], 2, true]);
  });

  it('scenario 14: does not close, and opens no parent', () => {
    model.close();
    become();
    expect(file.project.isOpen).to.equal(false);
    for (const element of [file, file.project, file.function('f', 0)]) element.close();
    expect([file.isOpen, file.function('f', 0).isOpen]).to.eql([true, true]);
  });

  it('scenario 15: changes only when it is reconciled', () => {
    become();
    file.buffer.replace(file.function('f', 0).body.identifyingRange, 'g');
    expect([file.needsReconciling, file.function('f', 0).exists(), deltas()]).to.eql([true, true, []]);
    file.reconcile();
    expect([file.needsReconciling, deltas()]).to.eql([false, [`${RECONCILED} | g/0 +{} | f/0 -{}`]]);
  });

  it('scenario 16: mentions no neighbour of what comes or goes', () => {
    become();
    expect(edit('var y;', '')).to.equal(`${RECONCILED} | y -{}`);
    expect(edit('var x;', 'var y; var x;')).to.equal(`${RECONCILED} | y +{}`);
    expect(names(file.variables)).to.eql(['y', 'x']);
  });

  it('scenario 17: reports a renamed parameter as content', () => {
    become();
    expect(edit('f(x)', 'f(y)')).to.equal(`${RECONCILED} | f/1 *{CONTENT, FINE_GRAINED}`);
  });

  it('scenario 18: reports reordering, and nothing for white space', () => {
    become();
    expect(edit('var x;\nvar y;', 'var y;\nvar x;')).to.equal(
      [RECONCILED, ...['y', 'x', 'f/0'].map((name) => `${name} *{FINE_GRAINED, REORDER}`)].join(' | '),
    );
    expect(edit(/^/, ' /* c */ ')).to.equal('test.foo *{CONTENT, FINE_GRAINED}');
  });

  it('scenario 19: outlives its file, unlisted', () => {
    become();
    rmSync(file.path);
    model.refresh();
    expect([deltas(), file.project.files, file.exists()]).to.eql([[`${ABOVE} -{}`], [], true]);
    file.releaseWorkingCopy();
    expect(deltas()).to.eql([`${ABOVE} -{WORKING_COPY}`]);
  });

  it('reports the last duplicate as removed, whichever was', () => {
    become();
    edit('var y;', 'var x;');
    expect(edit('var x;', '')).to.equal(`${RECONCILED} | x#2 -{}`);
  });

  it('sets MARKERS when its problems change', () => {
    become();
    const marked = ['?', ' '].map((text) => {
      file.buffer.append(text);
      file.reconcile();
      return events.pop().delta.has(DeltaFlag.MARKERS);
    });
    expect(marked).to.eql([true, false]);
  });

  it("sets MARKERS when only a problem's message changes", () => {
    become();
    for (const text of ['var a', 'var b']) {
      file.buffer.setText(text);
      file.reconcile();
    }
    expect(events.pop().delta.has(DeltaFlag.MARKERS)).to.equal(true);
  });
});

describe("a file's buffer", () => {
  it('is shared, and does not show in the file until it is saved', async () => {
    const { file, deltas } = await project({ 'a.foo': 'var a;' });
    const a = file('a.foo');
    expect(a.buffer).to.equal(undefined);
    const buffer = a.openBuffer();
    expect(file('a.foo').openBuffer()).to.equal(buffer);
    buffer.append('var b;');
    expect(names(a.children)).to.eql(['a']);
    buffer.save();
    expect([names(a.children), deltas()]).to.eql([
      ['a', 'b'],
      ['Foo *{CHILDREN} | root *{CHILDREN} | a.foo *{CONTENT}'],
    ]);
    buffer.release();
    buffer.release();
    expect(a.buffer).to.equal(undefined);
  });

  it('catches up with the disk when it is clean and is opened again', async () => {
    const { file, root } = await project({ 'a.foo': 'var a;' });
    file('a.foo').openBuffer();
    write(root, { 'a.foo': 'var b;' });
    file('a.foo').becomeWorkingCopy();
    expect(names(file('a.foo').children)).to.eql(['b']);
  });

  it('closes with its model, even if a hook throws, and that model stays disposed', async () => {
    const { model, file, errors } = await project({ 'a.foo': '', 'b.foo': '' });
    const [a, b] = [file('a.foo'), file('b.foo')];
    a.becomeWorkingCopy({ onDispose: () => expect.fail('hook') });
    const buffer = b.openBuffer();
    model.dispose();
    expect([buffer.isClosed, a.isWorkingCopy, errors.length]).to.eql([true, false, 1]);
    for (const action of [() => b.becomeWorkingCopy(), () => model.setFolders(['.'])])
      expect(failure(action).code).to.equal('DISPOSED');
  });

  it('overwrites a file that has changed on disk only when forced', async () => {
    const { file, root } = await project({ 'a.foo': 'var a;' });
    const buffer = file('a.foo').openBuffer();
    buffer.setText('var mine;');
    write(root, { 'a.foo': 'var theirs;' });
    expect(failure(() => buffer.save()).code).to.equal('OUT_OF_SYNC');
    expect([readFileSync(join(root, 'a.foo'), 'utf8'), buffer.isDirty]).to.eql(['var theirs;', true]);
    buffer.save({ force: true });
    expect(readFileSync(join(root, 'a.foo'), 'utf8')).to.equal('var mine;');
  });

  it('starts empty for a missing file and creates it, and is read-only for a protected one', async () => {
    const { file, root } = await project({ 'locked.foo': '' });
    chmodSync(join(root, 'locked.foo'), 0o444);
    expect(file('locked.foo').openBuffer().isReadOnly).to.equal(true);
    file('new.foo')
      .openBuffer()
      .apply({ edits: [{ start: 0, end: 0, text: 'var n;' }] });
    expect(names(file('new.foo').children)).to.eql(['n']);
  });
});
