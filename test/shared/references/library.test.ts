import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkspace } from '../../../server/language.js';
import { names, rejection } from '../../support/checks.js';
import { folder } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { LINK } from './link.js';

const ZOO = {
  'a.link': 'type Animal { value name }\ntype Cat { extends Animal value name let l l }',
  'd/b.link': 'import "a.link"\ntype Lion { extends Cat value name Animal.name }\ntype Cage { value name }\nAnimal',
};

async function open(files, language = LINK.imports, options = {}) {
  const root = folder(files);
  const workspace = await openWorkspace(language, [root], { watch: false, ...options });
  afterTest(() => workspace.dispose());
  const find = async (name) => (await workspace.search(name, { match: 'exact' }))[0].element;
  return { workspace, engine: workspace.searchEngine, find, file: (name) => workspace.fileAt(join(root, name)) };
}

describe('the search engine', () => {
  it('finds references within a scope', async () => {
    const { engine, find, file } = await open(ZOO);
    const animal = await find('Animal');
    const all = await engine.referencesTo(animal);
    expect(names(all)).to.eql(['Cat', 'Lion', 'b.link']);
    for (const { snapshot, range } of all) expect(snapshot.slice(range)).to.equal('Animal');
    const within = async (...scope) => names(await engine.referencesTo(animal, { scope }));
    expect(await within(file('d/b.link').parent)).to.eql(['Lion', 'b.link']);
    expect(await within(file('a.link'), await find('Lion'))).to.eql(['Cat', 'Lion']);
    expect(await within()).to.eql([]);
  });

  it("sees an owner's copies only under that owner", async () => {
    const { workspace, engine, find, file } = await open(ZOO);
    const owner = workspace.createOwner();
    const copy = owner.acquire(file('a.link'), '\ntype Animal {} type Dog { extends Animal }');
    const animal = await find('Animal');
    expect(names(await engine.referencesTo(animal, { owner }))).to.eql(['Dog', 'Lion', 'b.link']);
    expect(names(await engine.subtypesOf(copy.children[0]))).to.eql(['Dog']);
    expect(names(await engine.subtypesOf(animal))).to.eql(['Cat']);
    expect((await rejection(engine.referencesTo(await find('Cat'), { owner }))).code).to.equal(
      'ELEMENT_DOES_NOT_EXIST',
    );
  });

  it('finds the declarations that an element uses', async () => {
    const { engine, find, file } = await open(ZOO);
    expect(names(await engine.declarationsUsedBy(await find('Cat')))).to.eql(['Animal']);
    expect(names(await engine.declarationsUsedBy(file('d/b.link')))).to.eql(['Cat', 'name', 'Animal']);
  });

  it('gives a hierarchy that can be the scope of a search', async () => {
    const { workspace, engine, find } = await open(ZOO);
    expect(names(await engine.supertypesOf(await find('Lion')))).to.eql(['Cat']);
    expect(names(await engine.supertypesOf(await find('Lion'), { transitive: true }))).to.eql(['Cat', 'Animal']);
    const scope = await engine.hierarchyOf(await find('Cat'));
    const found = await workspace.search('name', { scope, match: 'exact' });
    expect(found.map(({ element }) => element.parent.name)).to.have.members(['Animal', 'Cat', 'Lion']);
  });

  it('ends at a cycle of supertypes', async () => {
    const { engine, find } = await open({ 'a.link': 'type A { extends B extends A } type B { extends A }' });
    expect(names(await engine.hierarchyOf(await find('A')))).to.eql(['A', 'B']);
  });

  it('says what it expects of an argument', async () => {
    const { workspace, engine, file } = await open(ZOO);
    const [hit] = await workspace.search('Animal');
    const folderOf = file('d/b.link').parent;
    for (const [ask, message] of [
      [
        () => engine.referencesTo(hit),
        'must be a declaration, but is the result of a search, or a body. Pass its `element`',
      ],
      [() => engine.referencesTo(file('a.link')), 'must be a declaration, but is the file a.link'],
      [() => engine.declarationsUsedBy(folderOf), 'must be a file or a declaration, but is the folder d'],
      [() => engine.supertypesOf(undefined), 'must be a declaration, but is of type undefined'],
      [() => engine.subtypesOf('Animal'), 'must be a declaration, but is of type string'],
      [() => engine.hierarchyOf(null), 'must be a declaration, but is null'],
      [() => engine.referencesTo(hit.element, { scope: [hit] }), 'An item of the scope must be'],
      [() => workspace.search('', { scope: folderOf }), 'The scope must be a list'],
    ]) {
      const error = await rejection(ask());
      expect([error.name, error.code]).to.eql(['ModelError', 'NO_ELEMENTS_TO_PROCESS']);
      expect(error.message).to.contain(message);
    }
  });

  it("finds the files that an owner's findSource supplies for imports, and the uses in them", async () => {
    const files = {
      'a.link': 'type Base {}',
      'd/b.link': 'import "made.link" import "a.link" import "none.link" type B { extends Made }',
    };
    const { workspace, engine, find } = await open(files);
    const SUPPLIED = {
      'd/made.link': 'import "./more.link" reexport type Made { extends More }',
      'd/more.link': 'import "a.link" type More { extends Base }',
      'a.link': 'type Wrong {}',
    };
    const newOwner = () => workspace.createOwner({ findSource: ({ pathInProject }) => SUPPLIED[pathInProject] });
    const [type, base] = [await find('B'), await find('Base')];
    expect(names(await engine.supertypesOf(type, { owner: newOwner(), transitive: true }))).to.eql([
      'Made',
      'More',
      'Base',
    ]);
    expect(names(await engine.referencesTo(base, { owner: newOwner() }))).to.eql(['More']);
    expect(names(await engine.hierarchyOf(base, { owner: newOwner() }))).to.eql(['Base', 'More', 'Made', 'B']);
    expect(await engine.supertypesOf(type)).to.eql([]);
    const [returnsNull, isAsync] = [() => null, async () => ''].map((findSource) =>
      workspace.createOwner({ findSource }),
    );
    expect(await engine.supertypesOf(type, { owner: returnsNull })).to.eql([]);
    expect((await rejection(engine.supertypesOf(type, { owner: isAsync }))).message).to.contain('must not be async');
  });

  it('takes handles that reach into a nested project through the outer one', async () => {
    const { workspace, engine, find } = await open({ 'pkg/link.json': {}, 'pkg/b.link': 'type A {} type B { A }' });
    const file = workspace.project('root').folder('pkg').file('b.link');
    expect(names(await engine.declarationsUsedBy(file))).to.eql(['A']);
    const type = await find('A');
    for (const scope of [[file], [file.parent]])
      expect(names(await engine.referencesTo(type, { scope }))).to.eql(['B']);
  });

  it('follows hints by name', async () => {
    const files = {
      'a.link': 'type A {}',
      'b.link': 'type B { extends m.A }',
      'c.link': 'import "std.link" as std external type C { extends std.A }',
    };
    const { engine, find } = await open(files, LINK.hints);
    expect(names(await engine.supertypesOf(await find('B')))).to.eql(['A']);
    expect(names(await engine.subtypesOf(await find('A')))).to.eql(['B']);
    expect(await engine.supertypesOf(await find('C'))).to.eql([]);
  });

  it('loses only the reference that is wrong', async () => {
    const range = { start: 0, end: 1 };
    const wrong = [null, {}, { name: 7, range }, { name: 'A', range: 'x' }, { name: 'A', range, qualifiers: [1] }];
    wrong.push({ name: 'A', range, kinds: ['none'] }, { name: 'A', range, qualifiers: 'a' });
    const parse = (text) => {
      const result = LINK.imports.parse(text);
      return { ...result, references: [...wrong, ...result.references] };
    };
    const { engine, find } = await open({ 'a.link': 'type A {} type B { A }' }, { ...LINK.imports, parse });
    expect(names(await engine.referencesTo(await find('A')))).to.eql(['B']);
  });

  it('parses an indexed file again only for its references, and not for a search', async () => {
    const parsed = [];
    const parse = (text) => (parsed.push(text), LINK.imports.parse(text));
    const text = 'type A {} type B { A }';
    const { workspace, engine } = await open({ 'a.link': text }, { ...LINK.imports, parse });
    const [{ element }] = await workspace.search('A', { match: 'exact' });
    expect(parsed).to.eql([text]);
    expect(names(await engine.referencesTo(element))).to.eql(['B']);
    expect(parsed).to.eql([text, text]);
  });
});
