import { endsLine, skipSpaces, startsLine } from '../../shared/text/spacing.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import { commentAt, isLineComment } from './comments.js';
import type { SyntaxHooks } from './syntax-hooks.js';

/** Whole lines, counted from 0. The first stays visible. */
interface Fold {
  readonly startLine: number;
  endLine: number;
  readonly isComment: boolean;
}

/** Declarations and comments of several lines, and runs of line comments. Folds nest or lie apart. */
export function folds(fileBody: WorkspaceFileBody, hooks: SyntaxHooks): Fold[] {
  const { snapshot, table, properties } = fileBody;
  const { text } = snapshot;
  const all: Fold[] = [];
  const add = (start: number, end: number, isComment: boolean): void => {
    const [startLine, endLine] = [snapshot.lineAt(start), snapshot.lineAt(end)];
    if (endLine === startLine) return;
    // A last line on which something else begins must stay in sight.
    const next = skipSpaces(text, end);
    const comment = commentAt(fileBody, next);
    const hasLastLine = endsLine(text, end) || (comment?.start === next && isLineComment(text, comment));
    all.push({
      startLine,
      endLine: hasLastLine && (isComment || !startsLine(text, end)) ? endLine : endLine - 1,
      isComment,
    });
  };

  for (const { start, end } of hooks.foldRanges?.(fileBody) ?? []) add(start, end, false);
  for (let row = 0; row < table.length; row++) add(table.startAt(row), table.endAt(row), false);
  for (const { start, end } of properties.comments) add(start, end, true);
  let run: Fold | undefined;
  for (const comment of properties.comments) {
    if (!isLineComment(text, comment) || !startsLine(text, comment.start)) continue;
    const line = snapshot.lineAt(comment.start);
    if (run?.endLine !== line - 1) run = { startLine: line, endLine: line, isComment: true };
    else if (run.endLine++ === run.startLine) all.push(run);
  }
  // An editor can show only one fold on a line, so the largest takes it.
  return all
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine || b.endLine - a.endLine)
    .filter((fold, index, sorted) => fold.startLine !== sorted[index - 1]?.startLine);
}
