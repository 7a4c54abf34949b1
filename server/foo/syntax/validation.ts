import { getOrCreate } from '../../../shared/collections.js';
import type { Problem } from '../../../shared/outline/outline.js';
import type { TextRange } from '../../../shared/text/range.js';
import { ROWS_PER_STEP, type Steps } from '../../../shared/time-slices.js';
import { quote } from '../../../shared/wording.js';
import type { FooTable } from './foo-table.js';
import { describeDeclaration } from './messages.js';
import { MAX_PROBLEMS } from './parse-state.js';

/** Warns about declarations and parameters that are declared twice. */
export function* findDuplicates(table: FooTable): Steps<Problem[]> {
  const hasRepeats = yield* table.findRepeats();
  const [declarations, parameters]: [Problem[], Problem[]] = [[], []];
  const warnings = new Map<number, (range: TextRange) => Problem>();
  const checkRows = (start: number, end: number): void => {
    for (let row = start; row < end; row++) {
      if (mayRepeatParameter(table, row)) findDuplicateParameters(table, row, parameters);
      if (!hasRepeats || table.occurrenceAt(row) === 1 || declarations.length === MAX_PROBLEMS.value) continue;
      const first = table.firstOccurrenceOf(row);
      const what = (): string => describeDeclaration({ name: table.nameAt(row), arity: table.arityAt(row) });
      const warning = getOrCreate(warnings, first, () =>
        warningAbout('duplicate-declaration', what(), table.nameRangeAt(first)),
      );
      declarations.push(warning(table.nameRangeAt(row)));
    }
  };
  for (let row = 0; row < table.length; row += ROWS_PER_STEP.value) {
    if (row > 0) yield;
    checkRows(row, Math.min(row + ROWS_PER_STEP.value, table.length));
  }
  return declarations.concat(parameters);
}

/** Most parameter lists are short, and comparing a few hashes is faster than making a map for each function. */
function mayRepeatParameter(table: FooTable, row: number): boolean {
  const arity = table.arityAt(row) ?? 0;
  if (arity < 2 || arity > 3) return arity > 3;
  const [first, second] = [table.parameterHashAt(row, 0), table.parameterHashAt(row, 1)];
  const third = arity === 3 ? table.parameterHashAt(row, 2) : undefined;
  return first === second || first === third || second === third;
}

function findDuplicateParameters(table: FooTable, row: number, problems: Problem[]): void {
  const firsts = new Map<string, TextRange>();
  for (let index = 0; index < (table.arityAt(row) ?? 0) && problems.length < MAX_PROBLEMS.value; index++) {
    const { name, start, end } = table.parameterAt(row, index);
    const first = getOrCreate(firsts, name, () => ({ start, end }));
    if (first.start !== start)
      problems.push(warningAbout('duplicate-parameter', `parameter ${quote(name)}`, first)({ start, end }));
  }
}

/** Returns a function that makes the warning for one repetition. All repetitions share the message, to save memory. */
function warningAbout(code: string, what: string, first: TextRange): (range: TextRange) => Problem {
  const message = `Duplicate ${what}`;
  const related = { message: 'First declared', range: first };
  return (range) => ({ code, severity: 'warning', message, range, related });
}
