import { lineEndAt, startOfText } from '../../../shared/text/spacing.js';
import { commentAt } from '../../features/comments.js';
import { wordIn } from '../../features/cursor.js';
import type { Completion } from '../../features/name-features.js';
import type { FooView } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';

const TEMPLATES = {
  var: { label: 'var', detail: 'var name;', snippet: 'var ${1:name};$0' },
  def: { label: 'def', detail: 'def name(parameters) {}', snippet: 'def ${1:name}($2) {}$0' },
};

/** The keywords that may start a declaration at `offset`. */
export function completions(fileBody: FooFileBody, offset: number): Completion[] {
  const comment = commentAt(fileBody, offset);
  if (comment && offset > comment.start) return [];
  const { $declarations, snapshot } = fileBody;
  const range = { start: wordIn(fileBody, offset).start, end: offset };
  const [previous] = $declarations.around(offset - 1);
  if (previous && range.start < previous.fullRange.end) return [];
  if (!isBetweenDeclarations(fileBody, range.start, previous)) return [];

  // A variable cannot follow a function, and a function cannot precede a variable.
  const position = previous ? previous.index + 1 : 0;
  const keywords: FooView['kind'][] = [];
  if (!$declarations.all().some(({ kind, index }) => kind === 'def' && index < position)) keywords.push('var');
  if (!$declarations.all().some(({ kind, index }) => kind === 'var' && index >= position)) keywords.push('def');
  const matching = keywords.filter((keyword) => keyword.startsWith(snapshot.slice(range)));
  return matching.map((keyword) => ({ ...TEMPLATES[keyword], kind: 'Keyword', range }));
}

function isBetweenDeclarations(fileBody: FooFileBody, offset: number, previous: FooView | undefined): boolean {
  const { text } = fileBody.snapshot;
  const end = endOfLastToken(fileBody, offset);
  if (end === undefined || /[;}]/.test(text.charAt(end - 1))) return true;
  if (end !== previous?.fullRange.end) return false;
  // If only the end of a declaration is missing, a cursor at the start of a line begins a new one.
  return (previous.kind === 'var' || /[){]/.test(text.charAt(end - 1))) && lineEndAt(text, offset - 1) > 0;
}

/** Returns undefined if only comments and white space precede `offset`. */
function endOfLastToken(fileBody: FooFileBody, offset: number): number | undefined {
  const { text } = fileBody.snapshot;
  for (let index = offset - 1; index >= startOfText(text); index--) {
    const comment = commentAt(fileBody, index);
    if (comment) index = comment.start;
    else if (!/[ \t\r\n]/.test(text.charAt(index))) return index + 1;
  }
  return undefined;
}
