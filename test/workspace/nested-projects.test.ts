import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'chai';
import { planDelete } from '../../server/index.js';
import { eventually, failure, names } from '../support/checks.js';
import { diskOf, folder, write } from '../support/folders.js';
import { everything, modelOn, project } from '../support/models.js';
import { cli, launch, serve } from '../support/server.js';

const FILES = {
  'foo.json': {},
  'a.foo': 'var top;',
  'lib/a.foo': 'var required;',
  'pkg/foo.json': { requires: ['../lib'] },
  'pkg/src/a.foo': 'def inPkg(x) {}',
  'pkg/deep/foo.json': {},
  'pkg/deep/a.foo': 'var deep;',
  'x/app/foo.json': {},
  'x/app/a.foo': 'var namesake;',
  'one/core/foo.json': {},
  'one/core/a.foo': 'var one;',
  'two/core/foo.json': {},
  'two/core/a.foo': 'var two;',
};

/** A workspace whose folder is `work/app`. */
const app = (files = FILES) => write(join(folder(), 'work/app'), files);

describe('a nested foo.json', () => {
  it('starts a project, which is named by its path and has its own settings', async () => {
    const root = folder({
      'foo.json': { exclude: ['a.foo'], options: { symbolLimit: 1 } },
      '.git/': '',
      '.gitignore': 'gen/\nignored/\n/plain/foo.json',
      'pkg/foo.json': { exclude: ['b.foo'], requires: ['../../outside'] },
      'pkg/a.foo': 'var a;',
      'pkg/b.foo': 'var b;',
      'pkg/gen/g.foo': 'var g;',
      'ignored/foo.json': '[',
      'plain/foo.json': '[',
      '../outside/o.foo': 'var o;',
    });
    const { model, errors, deltas } = modelOn([root]);
    const pkg = model.project('root/pkg');
    expect([pkg.path, pkg.isWorkspaceFolder, pkg.options.symbolLimit]).to.eql([join(root, 'pkg'), false, 100]);
    expect(names(model.projects)).to.eql(['root', 'root/../outside', 'root/pkg']);
    expect(names(model.project('root').folders)).to.eql(['plain']);
    expect([await everything(model), errors]).to.eql([['a.foo:a@4', 'o.foo:o@4'], []]);
    expect((await pkg.findDeclaration('o')).name).to.equal('o');
    deltas();
    model.setFolders([]);
    model.refresh();
    expect(deltas()).to.eql(['Foo *{CHILDREN} | root -{} | root/../outside -{} | root/pkg -{}']);
  });

  it('gives the same handles whatever is looked up first', async () => {
    const root = app();
    const paths = Object.keys(FILES).filter((path) => path.endsWith('.foo'));
    const indexed = modelOn([root]).model;
    await indexed.updateIndex();
    const handleIn = (model, path) => model.fileAt(join(root, path)).memento;
    expect(paths.map((path) => handleIn(modelOn([root]).model, path))).to.eql(
      paths.map((path) => handleIn(indexed, path)),
    );
    expect(handleIn(indexed, 'pkg/deep/a.foo')).to.equal('=app\\/pkg\\/deep{a.foo');
  });

  it('leaves its handle a path when the workspace folder goes', () => {
    const root = folder({ 'pkg/foo.json': {} });
    const { model } = modelOn([root]);
    const [, nested] = model.projects;
    model.setFolders([]);
    model.refresh();
    expect([nested.exists(), nested.path]).to.eql([false, join(root, 'pkg')]);
  });

  it('never takes the name of a workspace folder', () => {
    const root = folder({ 'pkg/foo.json': {}, '../x/root/pkg/': '', '../y/pkg/': '' });
    const { model } = modelOn(['.', '../x/root/pkg', '../y/pkg'].map((path) => join(root, path)));
    expect(model.projects.map(({ path }) => relative(root, path))).to.have.members([
      '',
      'pkg',
      '../x/root/pkg',
      '../y/pkg',
    ]);
  });

  it('comes and goes in one delta each, and mementos keep leading to their elements', async () => {
    const root = folder({ 'pkg/a.foo': 'var a;' });
    const { model, deltas } = modelOn([root]);
    const handle = async () => (await model.search('a'))[0].element;
    const before = await handle();
    write(root, { 'pkg/foo.json': {} });
    model.refresh([join(root, 'pkg/foo.json')]);
    expect(deltas()).to.eql(['Foo *{CHILDREN} | root *{CHILDREN} | pkg -{MOVED_TO} | root/pkg +{MOVED_FROM}']);
    const during = await handle();
    expect([during.file.project.name, model.fromMemento(before.memento).equals(during)]).to.eql(['root/pkg', true]);
    rmSync(join(root, 'pkg/foo.json'));
    model.refresh([join(root, 'pkg/foo.json')]);
    expect(deltas()).to.eql(['Foo *{CHILDREN} | root *{CHILDREN} | pkg +{MOVED_FROM} | root/pkg -{MOVED_TO}']);
    expect([await handle(), model.fromMemento(during.memento)].map((each) => each.equals(before))).to.eql([true, true]);
  });

  it('counts only while there is a source below it, if it has none of our keys', async () => {
    const root = folder({ 'data/foo.json': { name: 'bar' }, 'data/deep/': '' });
    const { model, errors } = modelOn([root], { watch: true });
    expect([names(model.projects), errors]).to.eql([['root'], []]);
    write(root, { 'data/deep/a.foo': 'var a;' });
    await eventually(() => expect([names(model.projects), errors.length]).to.eql([['root', 'root/data'], 1]));
    expect(await everything(model)).to.eql(['deep/a.foo:a@4']);
    rmSync(join(root, 'data/deep/a.foo'));
    // A batch of changes may take several time slices. The project goes in an early one, and the delta comes in the last.
    await eventually(() => expect(names(model.project('root').folders)).to.eql(['data']));
    expect(names(model.projects)).to.eql(['root']);
  });

  it('does not keep the model busy with projects that hide each other', async () => {
    const root = folder({
      '.gitignore': 'inner',
      'foo.json': { exclude: ['!inner'] },
      'x/inner/foo.json': { requires: ['..'] },
      'a.foo': 'var a;',
    });
    expect(await everything(modelOn([root]).model)).to.eql(['a.foo:a@4']);
  });

  it('counts in the server from the first open document on, and keeps its place in search results', async () => {
    const config = { options: { ignoredWarnings: ['duplicate-declaration'] }, requires: ['../../outside'] };
    const { client, root, uri } = await serve({ 'pkg/foo.json': config, '../outside/o.foo': 'var o;' });
    const counts = () => client.all('textDocument/publishDiagnostics').map(({ diagnostics }) => diagnostics.length);
    client.open(uri('pkg/a.foo'), 'var a; var a;');
    expect((await client.search()).map(({ containerName }) => containerName)).to.eql([
      'pkg/a.foo',
      'pkg/a.foo',
      'o.foo',
    ]);
    expect(counts()).to.eql([0]);
    rmSync(join(root, 'pkg/foo.json'));
    await eventually(async () => expect([counts().at(-1), names(await client.search())]).to.eql([1, ['a', 'a']]));
  });
});

describe('a deletion through the outer project, after a change on disk that the model has not seen', () => {
  async function changed() {
    const { root, model } = await project({ 'pkg/foo.json': {}, 'pkg/src/a.foo': 'var a; var b;' });
    const src = model.project('root').folder('pkg').folder('src');
    expect(names(src.file('a.foo').variables)).to.eql(['a', 'b']);
    write(root, { 'pkg/src/a.foo': 'var unseen; var a; var b;' });
    return { src, variable: src.file('a.foo').variable('a'), text: () => diskOf(root)['pkg/src/a.foo'] };
  }

  it('is refused for a folder and for a declaration', async () => {
    for (const key of ['src', 'variable']) {
      const element = (await changed())[key];
      expect(failure(() => planDelete([element])).code).to.equal('OUT_OF_SYNC');
    }
  });

  it('removes a declaration from the new text when forced', async () => {
    const { variable, text } = await changed();
    planDelete([variable], { force: true }).apply();
    expect(text()).to.equal('var unseen; var b;');
  });
});

// These are the outputs of release 0.1.0 for FILES.
describe('stored mementos below a nested foo.json', () => {
  const FROM_LIBRARY = [
    '=app{a.foo^top',
    '=app/lib{a.foo^required',
    '=app/one/core{a.foo^one',
    '=app/two/core{a.foo^two',
    '=app/pkg/deep{a.foo^deep',
    '=app/pkg/src{a.foo~inPkg~1',
    '=app/x/app{a.foo^namesake',
  ];
  const FROM_SYMBOLS = {
    '.': [
      '=work\\/app{a.foo^top',
      '=lib{a.foo^required',
      '=one\\/core{a.foo^one',
      '=deep{a.foo^deep',
      '=pkg/src{a.foo~inPkg~1',
      '=two\\/core{a.foo^two',
      '=x\\/app{a.foo^namesake',
    ],
    pkg: ['=deep{a.foo^deep', '=pkg/src{a.foo~inPkg~1'],
    'two/core': ['=core{a.foo^two'],
    'x/app': ['=app{a.foo^namesake'],
  };
  const STORED = [...FROM_LIBRARY, ...Object.values(FROM_SYMBOLS).flat()];
  const nameIn = (memento) => /\.foo[~^](\w+)/.exec(memento)[1];
  const pathOf = (memento) =>
    Object.keys(FILES).find((path) => String(FILES[path]).includes(` ${nameIn(memento)}`) && path.endsWith('.foo'));

  it('are what the command line still prints', () => {
    const cwd = app();
    for (const [path, handles] of Object.entries(FROM_SYMBOLS)) {
      expect(JSON.parse(cli(['symbols', '--format=json', path], { cwd }).stdout).map(({ handle }) => handle)).to.eql(
        handles,
      );
    }
  });

  it('lead to their elements in a new model', () => {
    const root = app();
    for (const memento of STORED) {
      const element = modelOn([root]).model.fromMemento(memento);
      const found = [relative(root, element.file.path), element.name, element.exists()];
      expect(found, memento).to.eql([pathOf(memento), nameIn(memento), true]);
    }
  });

  it('lead to their elements in the server', async () => {
    const capabilities = { window: { showDocument: { support: true } } };
    const client = await launch().initialize(app(), { capabilities });
    for (const memento of STORED)
      await client.request('workspace/executeCommand', { command: 'foo.reveal', arguments: [memento] });
    expect(client.all('window/showDocument').map(({ uri }) => uri.split('/work/app/')[1])).to.eql(STORED.map(pathOf));
  });

  it('lead to no element where they could mean two', () => {
    const { model } = modelOn([app({ ...FILES, 'one/core/a.foo': 'var two;' })]);
    expect(model.fromMemento('=core{a.foo^two').exists()).to.equal(false);
  });
});
