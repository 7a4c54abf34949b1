import type { TextRange } from '../../shared/text/range.js';
import type { FooFileBody } from '../workspace/file.js';
import { endsLine, skipSpaces, startsLine } from '../../shared/text/spacing.js';

/** Whole lines, counted from 0. The first stays visible. */
interface Fold {
  readonly startLine: number;
  endLine: number;
  readonly isComment: boolean;
}

/** Declarations and comments of several lines, and runs of variables or of line comments. Folds nest or lie apart. */
export function folds(fileBody: FooFileBody): Fold[] {
  const { snapshot, childBodies, properties } = fileBody;
  const { text } = snapshot;
  const linesOf = (range: TextRange, isComment: boolean): Fold => ({
    startLine: snapshot.positionAt(range.start).line,
    endLine: snapshot.positionAt(range.end).line,
    isComment,
  });
  // A last line on which something else begins must stay in sight.
  const foldOf = (range: TextRange, isComment: boolean): Fold => {
    const fold = linesOf(range, isComment);
    if (!endsLine(text, range.end) && !text.startsWith('//', skipSpaces(text, range.end))) fold.endLine--;
    return fold;
  };

  const lineComments = properties.comments.filter(
    ({ start }) => text.startsWith('//', start) && startsLine(text, start),
  );
  const all = [
    ...variableRuns(fileBody).map((run) => foldOf(run, false)),
    ...childBodies.map(({ fullRange }) => foldOf(fullRange, false)),
    ...properties.comments.map((comment) => foldOf(comment, true)),
    ...joinAdjacent(lineComments.map((comment) => linesOf(comment, true))),
  ];
  // An editor can show only one fold on a line, so the largest takes it.
  return all
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine || b.endLine - a.endLine)
    .filter((fold, index, sorted) => fold.startLine !== sorted[index - 1]?.startLine);
}

/** Variables that follow each other with no blank line between. */
function variableRuns({ childBodies, snapshot }: FooFileBody): TextRange[] {
  const runs: { start: number; end: number }[] = [];
  childBodies.forEach(({ element, fullRange }, index) => {
    if (element.kind !== 'var') return;
    const run = childBodies[index - 1]?.element.kind === 'var' ? runs.at(-1) : undefined;
    const gap = run && snapshot.text.slice(run.end, fullRange.start).replaceAll('\r\n', '\n');
    if (run && !/[\r\n][ \t]*[\r\n]/.test(gap ?? '')) run.end = fullRange.end;
    else runs.push({ ...fullRange });
  });
  return runs;
}

function joinAdjacent(lines: readonly Fold[]): Fold[] {
  const runs: Fold[] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run?.endLine === line.startLine - 1) run.endLine = line.endLine;
    else runs.push(line);
  }
  return runs;
}
