// The release ignored these keys, so a program could keep data of its own under them.
import { EXACT, find, mementos, open, parse } from './support.js';

const FILES = {
  'base.cls': 'class Base',
  'std/base.cls': 'class Base',
  'std/a.cls': 'use base.cls\nclass A is Base',
};

async function supertypes(tools, language) {
  const workspace = await open(tools, FILES, language);
  return mementos(await workspace.searchEngine.supertypesOf(await find(workspace, 'A')));
}

export const libraries = {
  names: (tools) => supertypes(tools, { ...EXACT, libraries: ['std'] }),
  table: (tools) => supertypes(tools, { ...EXACT, libraries: new Map([['std', 1]]) }),
};

export function besideOfAnotherShape(tools) {
  const withBeside = (result) => ({ ...result, imports: result.imports.map((each) => ({ ...each, beside: 'a.cls' })) });
  return supertypes(tools, { ...EXACT, parse: (text) => withBeside(parse(text)) });
}

export function membersOfAnotherShape(tools) {
  const withOwnData = ({ declarations, references, ...result }) => ({
    ...result,
    declarations: declarations.map((each) => ({ ...each, membersOf: ['admins'] })),
    references: references.map((each) => ({ ...each, within: declarations[0], hint: 'a class' })),
  });
  return supertypes(tools, { ...EXACT, parse: (text) => withOwnData(parse(text)) });
}

export function withinAsAList(tools) {
  const withOwnData = ({ references, ...result }) => ({
    ...result,
    references: references.map((each) => ({ ...each, within: result.declarations })),
  });
  return supertypes(tools, { ...EXACT, parse: (text) => withOwnData(parse(text)) });
}
