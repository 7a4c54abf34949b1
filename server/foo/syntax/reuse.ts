import { firstIndexWhere } from '../../../shared/collections.js';
import type { Problem } from '../../../shared/outline/outline.js';
import { minimalEdit } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import type { FooTable } from './foo-table.js';
import { BEGINNING, type Checkpoint, type ParseRecord } from './parse-record.js';
import { ParseState } from './parse-state.js';

/** Room for the declarations that one edit is likely to add. */
const SPARE_ROWS = 64;

/** Takes from an earlier parse all that lies before a change, and all that lies after it. */
export class Reuse {
  /** The checkpoints that the change cannot have affected. */
  readonly checkpointsBefore: Checkpoint[];
  /** Where the change ends in the earlier text. */
  readonly #changeEnd: number;
  readonly #growth: number;
  private readonly earlier: ParseRecord;

  constructor(
    private readonly table: FooTable,
    private readonly text: string,
  ) {
    const earlier = (this.earlier = table.record);
    const { start, end } = minimalEdit(table.text, text);
    this.#changeEnd = end;
    this.#growth = text.length - table.text.length;
    this.checkpointsBefore = earlier.checkpoints.slice(
      0,
      firstIndexWhere(earlier.checkpoints, ({ reach }) => reach >= start),
    );
  }

  /** The parser's state at the last of `checkpointsBefore`. */
  resume(): ParseState {
    const { table } = this;
    const { comments, conflictMarkers, problems } = this.earlier;
    const from = this.checkpointsBefore.at(-1) as Checkpoint;
    const before = (ranges: readonly TextRange[]): TextRange[] => ranges.slice(0, indexFrom(ranges, from.offset));
    const expectedRows = table.length > 0 ? table.length + SPARE_ROWS : undefined;
    const kept = problems.slice(0, from.problemCount);
    const state = new ParseState(this.text, from, kept, before(comments), before(conflictMarkers), expectedRows);
    state.table.copy(table, BEGINNING.size, from.size, 0);
    return state;
  }

  /** Where the next earlier checkpoint past both the change and `offset` lies in the new text. */
  nextChanceAfter(offset: number): number {
    return (this.earlier.checkpoints[this.#indexFrom(offset + 1)]?.offset ?? Infinity) + this.#growth;
  }

  /** If the parser is where it was before, and in the same state, this completes `state` and `checkpoints`. */
  tryToFinish(state: ParseState, now: Checkpoint, checkpoints: Checkpoint[]): boolean {
    const { earlier } = this;
    const growth = this.#growth;
    const index = this.#indexFrom(now.offset);
    const then = earlier.checkpoints[index];
    if (then?.offset !== now.offset - growth) return false;
    if (then.hasSeenFunction !== now.hasSeenFunction || then.unclosedBodies !== now.unclosedBodies) return false;

    state.table.copy(this.table, then.size, undefined, growth);
    for (const problem of earlier.problems.slice(then.problemCount)) state.report(shiftProblem(problem, growth));
    for (const list of ['comments', 'conflictMarkers'] as const) {
      const ranges = state.tokens[list];
      // Looking ahead has found some already.
      ranges.length = indexFrom(ranges, now.offset);
      for (const range of earlier[list].slice(indexFrom(earlier[list], then.offset))) ranges.push(shift(range, growth));
    }
    for (const { offset, reach, hasSeenFunction, unclosedBodies, size, problemCount } of earlier.checkpoints.slice(
      index,
    )) {
      checkpoints.push({
        offset: offset + growth,
        reach: Math.max(reach + growth, now.reach),
        hasSeenFunction,
        unclosedBodies,
        size: {
          rows: size.rows - then.size.rows + now.size.rows,
          parameters: size.parameters - then.size.parameters + now.size.parameters,
        },
        problemCount: problemCount - then.problemCount + now.problemCount,
      });
    }
    return true;
  }

  /** The first earlier checkpoint that lies past the change, and at or past `offset` in the new text. */
  #indexFrom(offset: number): number {
    const from = Math.max(offset - this.#growth, this.#changeEnd, 1);
    return firstIndexWhere(this.earlier.checkpoints, (checkpoint) => checkpoint.offset >= from);
  }
}

function indexFrom(ranges: readonly TextRange[], offset: number): number {
  return firstIndexWhere(ranges, ({ start }) => start >= offset);
}

function shift({ start, end }: TextRange, distance: number): TextRange {
  return { start: start + distance, end: end + distance };
}

function shiftProblem(problem: Problem, distance: number): Problem {
  const { range, fix } = problem;
  return { ...problem, range: shift(range, distance), fix: fix && { ...shift(fix, distance), text: fix.text } };
}
