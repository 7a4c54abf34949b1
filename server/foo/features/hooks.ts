import type { TextRange } from '../../../shared/text/range.js';
import type { InnerName, SyntaxHooks } from '../../features/syntax-hooks.js';
import { type FooDeclarationBody, parameterNamesOf } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import type { FooTable } from '../syntax/foo-table.js';
import { spellingOf } from '../syntax/names.js';
import { parameterAt } from './names.js';

/** What Foo adds to the features that every language has. */
export const FOO_HOOKS: SyntaxHooks = {
  hasNoReferences: true,
  tagKinds: { var: 'v', def: 'f' },
  innerNameAt,
  selectionsIn,
  foldRanges: variableRuns,
  signatureOf,
  detailFields: (table: FooTable, row) => ({
    parameters: table.kindAt(row) === 'def' ? table.parameterNamesAt(row) : undefined,
  }),
};

function innerNameAt(declaration: FooDeclarationBody, offset: number): InnerName | undefined {
  const range = parameterAt(declaration, offset);
  return range && { range, description: `Parameter ${range.name} of ${declaration.element.name}` };
}

function selectionsIn({ properties }: FooDeclarationBody, offset: number): TextRange[] {
  const { parameters, parentheses, braces } = properties;
  const [first, last] = [parameters[0], parameters.at(-1)];
  // Just after a closing bracket, the cursor has left it.
  const brackets = [parentheses, braces].flatMap((range) => (range && offset < range.end ? range : []));
  return first && last ? [{ start: first.start, end: last.end }, ...brackets] : brackets;
}

/** Variables that follow each other with no blank line between. */
function* variableRuns({ table, snapshot }: FooFileBody): Generator<TextRange> {
  const continues = (row: number): boolean => {
    if (row === table.length || table.kindAt(row) !== 'var') return false;
    const [start, end] = [table.endAt(row - 1), table.startAt(row)];
    if (snapshot.lineAt(start) + 1 >= snapshot.lineAt(end)) return true;
    return !/[\r\n][ \t]*[\r\n]/.test(snapshot.text.slice(start, end).replaceAll('\r\n', '\n'));
  };
  for (let row = 0; row < table.length; row++) {
    if (table.kindAt(row) !== 'var') continue;
    const start = table.startAt(row);
    while (continues(row + 1)) row++;
    yield { start, end: table.endAt(row) };
  }
}

function signatureOf(body: FooDeclarationBody): string {
  const { kind, name } = body.element;
  const parameters = kind === 'def' ? `(${parameterNamesOf(body).map(spellingOf).join(', ')})` : '';
  return `${kind} ${spellingOf(name)}${parameters}`;
}
