import { firstIndexWhere } from '../../shared/collections.js';
import type { TextRange } from '../../shared/text/range.js';
import { commentAt } from '../model/comments.js';
import type { FooFileBody } from '../model/foo-file.js';
import { startOfText } from '../syntax/spacing.js';
import { wordAt } from './cursor.js';

export interface Completion {
  readonly keyword: 'var' | 'def';
  /** The word that the keyword replaces. */
  readonly range: TextRange;
}

/** The keywords that may start a declaration at `offset`. */
export function completions(file: FooFileBody, offset: number): Completion[] {
  const comment = commentAt(file, offset);
  if (comment && offset > comment.start) return [];
  const { childBodies, snapshot } = file;
  const range = { start: wordAt(snapshot.text, offset).start, end: offset };
  const next = firstIndexWhere(childBodies, ({ fullRange }) => fullRange.start >= offset);
  const isInDeclaration = range.start < (childBodies[next - 1]?.fullRange.end ?? 0);
  if (isInDeclaration || !followsCompleteDeclaration(file, range.start)) return [];

  const keywords: Completion['keyword'][] = [];
  if (childBodies.slice(0, next).every(({ element }) => element.kind === 'var')) keywords.push('var');
  if (childBodies.slice(next).every(({ element }) => element.kind === 'def')) keywords.push('def');
  return keywords.filter((keyword) => keyword.startsWith(snapshot.slice(range))).map((keyword) => ({ keyword, range }));
}

/** Whether the last thing before `offset`, comments aside, is a `;`, a `}` or the start of the file. */
function followsCompleteDeclaration(file: FooFileBody, offset: number): boolean {
  const { text } = file.snapshot;
  for (let index = offset - 1; index >= startOfText(text); index--) {
    const comment = commentAt(file, index);
    if (comment) index = comment.start;
    else if (!/[ \t\r\n]/.test(text.charAt(index))) return text[index] === ';' || text[index] === '}';
  }
  return true;
}
