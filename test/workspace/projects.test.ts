import fs, { rmSync, symlinkSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { DEFAULT_OPTIONS } from '../../server/workspace/projects/options.js';
import { failure, names } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { everything, modelOn, project } from '../support/models.js';

describe('projects', () => {
  it('list files, folders and other resources, and find elements by path', async () => {
    const { model, root } = await project({ 'a.foo': '', 'notes.txt': '', 'lib/b.foo': '', 'node_modules/c.foo': '' });
    const [top] = model.projects;
    expect([names(top.files), names(top.folders), top.nonFooResources]).to.eql([
      ['a.foo'],
      ['lib'],
      [join(root, 'notes.txt')],
    ]);
    const paths = ['.', 'lib', 'lib/b.foo', 'notes.txt', 'node_modules/c.foo', 'missing.foo', '..'].map((path) =>
      join(root, path),
    );
    expect(paths.map((path) => model.findElement(path)?.kind)).to.eql([
      'project',
      'folder',
      'file',
      ...Array(4).fill(undefined),
    ]);
    expect(paths.map((path) => model.contains(path))).to.eql([true, true, true, false, false, false, false]);
  });

  it('list no file twice when they nest or repeat, and get different names', async () => {
    const root = folder({ 'app/a.foo': 'var a;', 'app/vendor/app/b.foo': 'var b;' });
    const [outer, inner] = [join(root, 'app'), join(root, 'app/vendor/app')];
    const { model } = modelOn([inner, outer, `${outer}/`]);
    expect([names(model.projects), await everything(model)]).to.eql([
      ['root/app', 'vendor/app'],
      ['a.foo:a@4', 'b.foo:b@4'],
    ]);
    model.setFolders([outer]);
    expect([await everything(model), names(model.projects)]).to.eql([['a.foo:a@4', 'vendor/app/b.foo:b@4'], ['app']]);
  });

  it('hold only what lies in their source roots and is not excluded', async () => {
    const files = Object.fromEntries(
      ['top', 'src/a', 'src/old/b', 'deep/c', 'deep/er/d', 'srcs/e'].map((path) => [`${path}.foo`, 'var x;']),
    );
    const { model } = await project({
      ...files,
      'foo.json': { sourceRoots: ['./src/', 'deep/er'], exclude: ['old/'] },
    });
    expect(await everything(model)).to.eql(['deep/er/d.foo:x@4', 'src/a.foo:x@4']);
    expect(names(model.projects[0].sourceRoots)).to.eql(['src', 'er']);
    expect((await model.projects[0].findDeclaration('x')).file.name).to.equal('a.foo');
  });

  it('take a source root that is ignored, or is a link', async () => {
    const root = folder({
      'foo.json': { sourceRoots: ['gen', 'src'] },
      '.gitignore': 'gen/',
      'gen/g.foo': 'var g;',
      'real/r.foo': 'var r;',
    });
    symlinkSync('real', join(root, 'src'));
    expect(await everything(modelOn([root]).model)).to.eql(['gen/g.foo:g@4', 'src/r.foo:r@4']);
  });

  it('find a source root in another letter case, where the disk does', async () => {
    const root = folder({ 'foo.json': { sourceRoots: ['Src/MAIN'] }, 'src/main/a.foo': 'var a;' });
    expect(await everything(modelOn([root]).model)).to.eql([]);
    const { statSync } = fs;
    const inLowerCase = (path) => (path.startsWith(root) ? root + path.slice(root.length).toLowerCase() : path);
    fs.statSync = (path, options) => statSync(inLowerCase(path), options);
    syncBuiltinESMExports();
    afterTest(() => syncBuiltinESMExports(Object.assign(fs, { statSync })));
    const { model, errors } = modelOn([root]);
    expect([await everything(model), errors]).to.eql([['src/main/a.foo:a@4'], []]);
  });

  it('search and look up along what they require, cycles and all', async () => {
    const root = folder({
      'app/foo.json': { requires: ['../z', '../b'] },
      'app/a.foo': 'var own;',
      'z/foo.json': { requires: ['../app'] },
      'z/z.foo': 'def f(fromZ) {}',
      'b/b.foo': 'var f; def f(fromB) {}',
    });
    const { model, errors } = modelOn([join(root, 'app')]);
    const app = model.project('app');
    expect([names(app.requiredProjects), names(model.project('z').withRequiredProjects())]).to.eql([
      ['z', 'b'],
      ['z', 'app', 'b'],
    ]);
    expect(model.projects.map(({ isWorkspaceFolder }) => isWorkspaceFolder)).to.eql([true, false, false]);
    expect(errors.map(({ message }) => message)).to.eql([
      `${root}/app/foo.json: "requires" forms a cycle: app -> z -> app`,
    ]);
    expect(names(await model.search('', { scope: [app] }))).to.eql(['own']);
    expect(await model.search('', { scope: app.withRequiredProjects() })).to.have.length(4);
    const found = [
      await app.findDeclaration('f', { arity: 1 }),
      await app.findDeclaration('f'),
      await app.findDeclaration('F'),
    ];
    expect(found.map((element) => element?.label)).to.eql(['f(fromZ)', 'f', undefined]);
  });

  it("put their options over the model's", async () => {
    const { model, deltas } = await project(
      { 'foo.json': { options: { symbolLimit: 5, useGitignore: null } } },
      { options: { symbolLimit: 9, useGitignore: false } },
    );
    expect(model.projects[0].options).to.eql({ symbolLimit: 5, useGitignore: false, ignoredWarnings: [] });
    model.setOptions({ ignoredWarnings: ['leading-comma'] });
    expect([model.options, deltas()]).to.eql([
      { ...DEFAULT_OPTIONS, ignoredWarnings: ['leading-comma'] },
      ['Foo *{DESCRIPTION}'],
    ]);
    expect(failure(() => model.setOptions({ symbolLimit: -1 })).code).to.equal('INVALID_CONFIGURATION');
  });

  const MISTAKES = [
    ['{\n  "exclude": [1 2]\n}', 'INVALID_CONFIGURATION', 'invalid JSON at line 2, column 17: comma expected'],
    ['[]', 'INVALID_CONFIGURATION', 'the top level must be an object'],
    [{ excludes: [] }, 'INVALID_CONFIGURATION', '"excludes" is not a key'],
    [{ exclude: 'old' }, 'INVALID_CONFIGURATION', '"exclude" must be a list of strings'],
    [{ options: [] }, 'INVALID_CONFIGURATION', '"options" must be an object'],
    [{ options: { symbolLimit: '5' } }, 'INVALID_CONFIGURATION', '"options.symbolLimit" must be a whole number'],
    [{ options: { toString: 1 } }, 'INVALID_CONFIGURATION', '"options.toString" is not an option'],
    [{ sourceRoots: [] }, 'INVALID_CONFIGURATION', '"sourceRoots" must name at least one folder'],
    [{ sourceRoots: ['a', 'a/b'] }, 'NAME_COLLISION', `"sourceRoots" has 'a' and 'a/b', which overlap`],
    [{ sourceRoots: ['a/../..'] }, 'INVALID_PATH', `"sourceRoots" has 'a/../..', which is not a relative path inside`],
    [{ requires: ['.'] }, 'INVALID_PATH', `"requires" has '.', which is the project itself`],
  ];
  for (const [config, code, message] of MISTAKES) {
    it(`keep their last good settings, and say once that ${message}`, async () => {
      const { model, root, errors } = await project({
        'foo.json': '\ufeff// a comment\n{ "exclude": ["a.foo"], }',
        'a.foo': 'var a;',
      });
      write(root, { 'foo.json': config });
      model.refresh();
      model.refresh();
      expect(errors.map((error) => error.code)).to.eql([code]);
      expect(errors[0].message).to.contain(`${join(root, 'foo.json')}: ${message}`);
      expect(await everything(model)).to.eql([]);
      rmSync(join(root, 'foo.json'));
      model.refresh();
      expect(await everything(model)).to.eql(['a.foo:a@4']);
    });
  }

  it('name a required folder that is missing', async () => {
    const { errors } = await project({ 'foo.json': { requires: ['../gone'] } });
    expect(errors.map(({ message }) => message).join()).to.match(/"requires" names .*gone, which is not a folder$/);
  });
});
