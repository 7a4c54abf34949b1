import type { TextRange } from '../../../shared/text/range.js';
import type { FooFileBody } from '../../workspace/file.js';
import { nameAt } from '../../features/cursor.js';

/** The name at `offset`, with its overloads and duplicates. A variable and a function never share a name's meaning. */
export function highlights(fileBody: FooFileBody, offset: number): readonly TextRange[] {
  const found = nameAt(fileBody, offset);
  if (!found) return [];
  const { declaration, parameter, name } = found;
  if (parameter) return declaration.properties.parameters.filter((each) => each.name === name);
  return fileBody.childBodies
    .filter(({ element }) => element.name === name && element.kind === declaration.element.kind)
    .map(({ identifyingRange }) => identifyingRange);
}
