import { covers, type TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { wordAt } from '../../shared/text/words.js';
import { languageOf } from '../language/definition.js';
import type { DeclarationView } from '../workspace/declaration.js';
import type { InnerName, WorkspaceFileBody } from '../workspace/file.js';

/** Describes a declaration's own name or, if `inner` is set, a name declared inside it, such as a parameter. */
export interface DeclaredName {
  readonly declaration: DeclarationView;
  readonly range: TextRange;
  readonly inner?: InnerName | undefined;
}

export function declaredNameAt(fileBody: WorkspaceFileBody, offset: number): DeclaredName | undefined {
  const declaration = fileBody.$declarations.innermostAt(offset);
  if (!declaration) return undefined;
  const inner = fileBody.element.$innerNameAt?.(declaration, offset);
  const range = inner?.range ?? declaration.identifyingRange;
  return covers(range, offset) ? { declaration, range, inner } : undefined;
}

/** Returns the range of the word at `offset`, using the language's `wordPattern`. It is empty if there is no word. */
export function wordIn({ snapshot, element }: WorkspaceFileBody, offset: number, bounds?: TextRange): TextRange {
  return wordAt(snapshot.text, offset, languageOf(element).wordPattern, bounds);
}

/** Extends a range to whole lines. If it ends at the start of a later line, that line is not included. */
export function wholeLines(snapshot: Snapshot, range: TextRange): TextRange {
  const { start, end } = snapshot.positionsOf(range);
  const lastLine = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return { start: snapshot.lineRange(start.line).start, end: snapshot.lineRange(lastLine).end };
}
