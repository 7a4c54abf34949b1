import { minimalEdit, type TextEdit } from '../../shared/text/edit.js';
import { contains, type TextRange } from '../../shared/text/range.js';
import { TOO_LARGE_CODE } from '../disk/limits.js';
import type { FooFileBody } from '../model/foo-file.js';
import { LINE_ENDS, startOfText } from '../syntax/spacing.js';
import { rangeOf, tokenize } from '../syntax/tokens.js';
import { wholeLines } from './cursor.js';
import { hasErrors } from './diagnostics.js';

const INDENT = '  ';

/** A token or a comment. */
interface Piece extends TextRange {
  readonly text: string;
}

/** What belongs between two pieces: some line ends, then some spaces. */
interface Gap {
  readonly lineEnds: number;
  readonly spaces: string;
}

/**
 * The edits that format a file, or the lines of it that `range` touches. They change only white space.
 * Undefined for a file that was not parsed without errors, where the formatter could only guess.
 */
export function format(fileBody: FooFileBody, range?: TextRange): TextEdit[] | undefined {
  if (hasErrors(fileBody.problems) || fileBody.problems.some(({ code }) => code === TOO_LARGE_CODE)) return undefined;
  const { snapshot } = fileBody;
  const { text, lineEnd } = snapshot;
  const lines = range && wholeLines(snapshot, range);
  const layout = new Layout();
  const edits: TextEdit[] = [];
  let previous: Piece | undefined;
  for (const piece of [...piecesOf(text), undefined]) {
    const gap = { start: previous?.end ?? startOfText(text), end: piece?.start ?? text.length };
    const actual = snapshot.slice(gap);
    const lineEnds = actual.match(LINE_ENDS) ?? [];
    const wanted = spell(layout.gapBetween(previous, piece, lineEnds.length), lineEnds, lineEnd);
    const edit = wanted === actual ? undefined : minimalEdit(actual, wanted, gap.start);
    if (edit && (!lines || changes(edit, lines))) edits.push(edit);
    previous = piece;
  }
  return edits;
}

/** An edit that only borders on the lines belongs to their neighbours. */
function changes(edit: TextEdit, lines: TextRange): boolean {
  return contains(lines, edit) || (edit.start < lines.end && lines.start < edit.end);
}

/** Decides on each gap in turn, from the start of the file. */
class Layout {
  #isInDeclaration = false;
  #lineHasDeclaration = false;

  gapBetween(previous: Piece | undefined, next: Piece | undefined, lineEnds: number): Gap {
    if (!previous) return { lineEnds: 0, spaces: '' };
    if (!next) return { lineEnds: 1, spaces: '' };
    if (previous.text === 'var' || previous.text === 'def') this.#isInDeclaration = true;
    if (previous.text === ';' || previous.text === '}') {
      this.#isInDeclaration = false;
      this.#lineHasDeclaration = true;
    }
    if (this.#isInDeclaration) return gapInDeclaration(previous, next, lineEnds);
    if (lineEnds === 0 && (isComment(next) || !this.#lineHasDeclaration)) return { lineEnds: 0, spaces: ' ' };
    this.#lineHasDeclaration = false;
    return { lineEnds: Math.min(Math.max(lineEnds, 1), 2), spaces: '' };
  }
}

/** A declaration goes on one line, but a comment in it keeps its line breaks. */
function gapInDeclaration(previous: Piece, next: Piece, lineEnds: number): Gap {
  if (lineEnds > 0 && (isComment(previous) || isComment(next))) {
    const keepsBlankLine = lineEnds > 1 && isComment(previous) && isComment(next);
    return { lineEnds: keepsBlankLine ? 2 : 1, spaces: /^[){}]$/.test(next.text) ? '' : INDENT };
  }
  const isTight =
    /^[(),;]$/.test(next.text) ||
    (previous.text === '(' && !next.text.startsWith('//')) ||
    previous.text + next.text === '{}';
  return { lineEnds: 0, spaces: isTight ? '' : ' ' };
}

/** Line ends that are there keep their spelling, even in a file that mixes them. */
function spell({ lineEnds, spaces }: Gap, existing: readonly string[], fallback: string): string {
  const [first = fallback, second] = existing;
  // A CR and an LF would fuse into one line end.
  return [first, first === '\r' ? first : second].slice(0, lineEnds).join('') + spaces;
}

function piecesOf(text: string): Piece[] {
  const { tokens, comments } = tokenize(text);
  const pieces = tokens.concat(comments).map((token) => ({ ...rangeOf(token), text: token.image }));
  return pieces.sort((a, b) => a.start - b.start);
}

function isComment({ text }: Piece): boolean {
  return text.startsWith('/');
}
