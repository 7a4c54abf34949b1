// The first release took a folder with its own `foo.json` for an ordinary folder.
import { type FooFile, planCopy, planDelete, planRename } from 'foo-language-server';
import type { Tools } from '../tools.js';
import { openFoo } from './support.js';

function open({ write }: Tools) {
  return openFoo(write({ 'a.foo': 'var a;', 'pkg/foo.json': '{}', 'pkg/b.foo': 'var b;' })).project('root');
}

export const fileExists = (tools: Tools) => open(tools).folder('pkg').file('b.foo')?.exists();
export const fileHasDeclarations = (tools: Tools) =>
  open(tools)
    .folder('pkg')
    .file('b.foo')
    ?.variables.map(({ name }) => name);
export const folderListsItsFiles = (tools: Tools) =>
  open(tools)
    .folder('pkg')
    .files.map(({ name }) => name);
export const findDeclaration = async (tools: Tools) => (await open(tools).findDeclaration('b'))?.name;
export const mementoLeadsToADeclaration = (tools: Tools) =>
  open(tools).model.fromMemento('=root/pkg{b.foo^b')?.exists();

const fileIn = (tools: Tools) => open(tools).folder('pkg').file('b.foo') as FooFile;

export async function fileAndFolderAreScopes(tools: Tools) {
  const file = fileIn(tools);
  const found = await Promise.all([file, file.parent].map((each) => file.model.search('', { scope: [each] })));
  return found.map((hits) => hits.map(({ element }) => element.name));
}

export const folderHasOtherFiles = (tools: Tools) => fileIn(tools).parent.nonFooResources.map((path) => path.slice(-8));

export function declarationsCanBeChanged(tools: Tools) {
  const file = fileIn(tools);
  planRename([file.variable('b')], ['c']).apply();
  planCopy([(file.project.file('a.foo') as FooFile).variable('a')], file).apply();
  planDelete([file.variable('c')]).apply();
  return file.variables.map(({ name }) => name);
}

export function fileCanBeRenamedAndDeleted(tools: Tools) {
  const file = fileIn(tools);
  const namesBeside = () => file.parent.files.map(({ name }) => name);
  planRename([file], ['c.foo']).apply();
  const renamed = namesBeside();
  planDelete([file.parent.file('c.foo') as FooFile]).apply();
  return [renamed, namesBeside()];
}

export function deletionNoticesAChangeOnDisk(tools: Tools) {
  const file = fileIn(tools);
  const before = file.variables.length;
  tools.write({ 'pkg/b.foo': 'var b; var unseen;' });
  try {
    return planDelete([file]).steps.length;
  } catch (error) {
    return [before, (error as { code: string }).code];
  }
}
