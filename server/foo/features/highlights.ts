import { hashOf } from '../../../shared/outline/occurrences.js';
import type { TextRange } from '../../../shared/text/range.js';
import type { FooFileBody } from '../model/foo-file.js';
import { nameAt } from './names.js';

/** The name at `offset`, with its overloads and duplicates. A variable and a function never share a name's meaning. */
export function highlights(fileBody: FooFileBody, offset: number): readonly TextRange[] {
  const found = nameAt(fileBody, offset);
  if (!found) return [];
  const { declaration, parameter, name } = found;
  if (parameter) return declaration.properties.parameters.filter((each) => each.name === name);
  const { table } = fileBody;
  const hash = hashOf(name);
  const ranges: TextRange[] = [];
  for (let row = 0; row < table.length; row++) {
    if (table.nameHashAt(row) !== hash || table.kindAt(row) !== declaration.element.kind) continue;
    if (table.nameAt(row) === name) ranges.push(table.nameRangeAt(row));
  }
  return ranges;
}
