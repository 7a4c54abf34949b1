import { renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { names } from '../support/checks.js';
import { fixtures, write } from '../support/folders.js';
import { modelOn } from '../support/models.js';

describe('changes on disk', () => {
  const IN_PROJECT = 'Foo *{CHILDREN} | Test001 *{CHILDREN}';
  let root, model, deltas, events;
  const path = (name) => join(root, name);

  async function open(...projects) {
    root = fixtures();
    ({ model, deltas, events } = modelOn(projects.map(path)));
    await model.updateIndex();
  }

  function refreshed(...paths) {
    model.refresh(paths.map(path));
    return deltas();
  }

  it('scenarios 3 and 7: add, describe and remove projects', async () => {
    await open('Test001');
    expect([names(model.projects), names(model.projects[0].files)]).to.eql([['Test001'], ['test.foo']]);
    model.setFolders([path('Test001'), path('Test002')]);
    expect([refreshed(), model.projects.length]).to.eql([['Foo *{CHILDREN} | Test002 +{}'], 2]);
    write(root, { 'Test002/foo.json': { exclude: ['x'] } });
    expect(refreshed('Test002/foo.json')).to.eql(['Foo *{CHILDREN} | Test002 *{CONTENT, DESCRIPTION}']);
    write(root, { 'Test002/foo.json': { exclude: ['y'] } });
    model.refresh();
    expect(deltas()).to.eql(['Foo *{CHILDREN} | Test002 *{CONTENT, DESCRIPTION}']);
    model.setFolders([path('Test001')]);
    expect([refreshed(), model.project('Test002').exists()]).to.eql([['Foo *{CHILDREN} | Test002 -{}'], false]);
  });

  it('scenario 4: touch and delete a file', async () => {
    await open('Test001');
    const file = model.projects[0].file('test.foo');
    expect(file.children).to.eql([]);
    utimesSync(file.path, 1, 1);
    expect([refreshed('Test001/test.foo'), file.isOpen]).to.eql([[`${IN_PROJECT} | test.foo *{CONTENT}`], false]);
    expect(refreshed('Test001/test.foo')).to.eql([]);
    rmSync(file.path);
    expect([refreshed('Test001/test.foo'), file.exists(), file.project.files]).to.eql([
      [`${IN_PROJECT} | test.foo -{}`],
      false,
      [],
    ]);
  });

  it('scenario 5: move a file to another project', async () => {
    await open('Test001', 'Test002');
    const [from, to] = ['Test002/test.foo', 'Test001/test1.foo'].map((name) => model.fileAt(path(name)));
    renameSync(from.path, to.path);
    model.refresh();
    const [{ delta }] = events;
    expect(deltas()).to.eql([`${IN_PROJECT} | test1.foo +{MOVED_FROM} | Test002 *{CHILDREN} | test.foo -{MOVED_TO}`]);
    expect([delta.find(to).movedFrom.equals(from), delta.find(from).movedTo.equals(to)]).to.eql([true, true]);
  });

  it('scenario 6: delete a folder and touch another resource', async () => {
    await open('Test001');
    rmSync(path('Test001/a'), { recursive: true });
    expect(refreshed('Test001/a/test.foo')).to.eql([`${IN_PROJECT} | a -{}`]);
    model.refresh([path('Test001/b')]);
    expect(events[0].delta.children[0].resourceChanges).to.eql([{ kind: 'changed', name: 'b' }]);
    expect(deltas()).to.eql(['Foo *{CHILDREN} | Test001 *{CONTENT}']);
  });

  it('scenario 8: rename a project', async () => {
    await open('Test001');
    renameSync(path('Test001'), path('Test'));
    model.setFolders([path('Test')]);
    expect(refreshed()).to.eql(['Foo *{CHILDREN} | Test +{MOVED_FROM} | Test001 -{MOVED_TO}']);
  });

  it('are a move for a renamed folder, but not for a file that stops being Foo or is made anew', async () => {
    await open('Test001');
    renameSync(path('Test001/a'), path('Test001/z'));
    expect(refreshed('Test001')).to.eql([`${IN_PROJECT} | a -{MOVED_TO} | z +{MOVED_FROM}`]);
    rmSync(path('Test001/z/test.foo'));
    write(root, { 'Test001/z/other.foo': 'var x;' });
    expect(refreshed('Test001')).to.eql([`${IN_PROJECT} | z *{CHILDREN} | other.foo +{} | test.foo -{}`]);
    renameSync(path('Test001/test.foo'), path('Test001/test.txt'));
    expect(refreshed('Test001')).to.eql(['Foo *{CHILDREN} | Test001 *{CHILDREN, CONTENT} | test.foo -{}']);
  });

  it('are nothing in ignored paths', async () => {
    await open('Test001');
    write(root, { 'Test001/node_modules/a.foo': '' });
    expect(refreshed('Test001/node_modules/a.foo')).to.eql([]);
  });
});
