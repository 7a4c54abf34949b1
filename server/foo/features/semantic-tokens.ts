import type { TextRange } from '../../../shared/text/range.js';
import { type FooFileBody, tableOf } from '../model/foo-file.js';
import type { TokenType } from './token-types.js';

const KEYWORD_LENGTH = 3;

export type TokenVisitor = (line: number, character: number, length: number, type: TokenType) => void;

/** Visits the tokens that overlap `range`, in order. None spans lines, since few editors allow that. */
export function visitSemanticTokens(fileBody: FooFileBody, range: TextRange, visit: TokenVisitor): void {
  const { snapshot } = fileBody;
  const { comments } = fileBody.properties;
  const table = tableOf(fileBody);
  const visitOnLine = (start: number, end: number, type: TokenType): void => {
    if (end <= start || start >= range.end || end <= range.start) return;
    const { line, character } = snapshot.positionAt(start);
    visit(line, character, end - start, type);
  };

  let nextComment = 0;
  const visitCommentsBefore = (offset: number): void => {
    for (let comment; (comment = comments[nextComment]) && comment.start < offset; nextComment++) {
      if (comment.end <= range.start) continue;
      for (let line = snapshot.lineAt(comment.start), last = snapshot.lineAt(comment.end); line <= last; line++) {
        const { start, end } = snapshot.lineRange(line);
        visitOnLine(Math.max(comment.start, start), Math.min(comment.end, end), 'comment');
      }
    }
  };
  const visitToken = (start: number, end: number, type: TokenType): void => {
    visitCommentsBefore(start);
    visitOnLine(start, end, type);
  };

  for (let row = Math.max(0, table.lastRowFrom(range.start)); row < table.length; row++) {
    const [start, arity] = [table.startAt(row), table.arityAt(row)];
    if (start >= range.end) break;
    visitToken(start, start + KEYWORD_LENGTH, 'keyword');
    visitToken(table.nameStartAt(row), table.nameEndAt(row), arity === undefined ? 'variable' : 'function');
    for (let index = 0; index < (arity ?? 0); index++) {
      visitToken(table.parameterStartAt(row, index), table.parameterEndAt(row, index), 'parameter');
    }
  }
  visitCommentsBefore(range.end);
}
