import type { HierarchyOptions, ReferenceMatch, ReferenceOptions, SearchEngine } from 'foo-language-server/language';
import type { Tools } from '../tools.js';
import { EXACT, find, HINTS, type Kind, mementos, open, parse } from './support.js';

const ZOO = {
  'base/animal.cls': 'in zoo\nclass Animal has name',
  'base/all.cls': 'use ./animal.cls public',
  'cat.cls': 'in zoo.cats\nuse base/all.cls\nclass Cat is Animal\nclass Lion is Cat',
  'dog.cls': 'use base/animal.cls as base\nuse _runtime.cls\nclass Dog is base.Animal',
  'stray.cls': 'class Stray is Animal',
};

const placesOf = (matches: ReferenceMatch<Kind>[]) =>
  matches.map(({ element, snapshot, range }) => [element.memento, snapshot.slice(range), range.start]);

async function ask(tools: Tools, language = EXACT) {
  const workspace = await open(tools, ZOO, language);
  const engine: SearchEngine<Kind> = workspace.searchEngine;
  const [animal, lion] = [await find(workspace, 'Animal'), await find(workspace, 'Lion')];
  const all: HierarchyOptions = { transitive: true };
  return {
    references: placesOf(await engine.referencesTo(animal)),
    used: mementos(await engine.declarationsUsedBy(lion.file)),
    supertypes: mementos(await engine.supertypesOf(lion, all)),
    subtypes: mementos(await engine.subtypesOf(animal, all)),
    hierarchy: mementos(await engine.hierarchyOf(await find(workspace, 'Cat'))),
  };
}

export const answers = {
  exact: (tools: Tools) => ask(tools),
  hints: (tools: Tools) => ask(tools, HINTS),
  withoutImports: (tools: Tools) => ask(tools, { ...EXACT, parse: (text) => ({ ...parse(text), imports: undefined }) }),
};

export async function scopeAndOwner(tools: Tools) {
  const workspace = await open(tools, ZOO);
  const [animal, dog] = [await find(workspace, 'Animal'), await find(workspace, 'Dog')];
  const owner = workspace.createOwner();
  owner.acquire(dog.file, 'use base/all.cls\nclass Wolf is zoo.Animal');
  const options: ReferenceOptions = { owner, scope: [dog.file.ownedBy(owner)] };
  return placesOf(await workspace.searchEngine.referencesTo(animal, options));
}

export async function sourceRootsComeBeforeTheFolder(tools: Tools) {
  const workspace = await open(tools, {
    'base.cls': 'class Base',
    'app/base.cls': 'class Base',
    'app/a.cls': 'use base.cls\nclass A is Base',
  });
  return mementos(await workspace.searchEngine.supertypesOf(await find(workspace, 'A')));
}

export async function ignoredFileDoesNotExist(tools: Tools) {
  const workspace = await open(tools, { 'cls.json': '{ "exclude": ["gen"] }', 'gen/a.cls': 'class A' });
  const file = workspace.fileAt(`${workspace.folders[0]}/gen/a.cls`);
  return [file.exists(), await workspace.searchEngine.declarationsUsedBy(file).catch(({ code }) => code)];
}
