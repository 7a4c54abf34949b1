import { minimalEdit, type TextEdit } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { TOO_LARGE_CODE } from '../../workspace/disk/limits.js';
import { trailingComments } from '../../features/comments.js';
import type { FooFileBody } from '../../workspace/file.js';
import { isComment, type Piece, piecesOf } from '../syntax/pieces.js';
import { LINE_ENDS, skipSpacesBack, startOfText } from '../../../shared/text/spacing.js';
import { wholeLines } from '../../features/cursor.js';
import { hasErrors } from '../../features/diagnostics.js';
import { ifLossless } from './lossless.js';

const INDENT = '  ';

/** What belongs between two pieces: some line ends, then some spaces. */
interface Gap {
  readonly lineEnds: number;
  readonly spaces: string;
}

/**
 * The edits that format a file, or the lines of it that `range` touches. They change only white space.
 * Undefined for a file that was not parsed without errors, where the formatter could only guess.
 */
export function format(fileBody: FooFileBody, range?: TextRange): readonly TextEdit[] | undefined {
  if (hasErrors(fileBody.problems) || fileBody.problems.some(({ code }) => code === TOO_LARGE_CODE)) return undefined;
  const { snapshot } = fileBody;
  const { text } = snapshot;
  const lines = range ? wholeLines(snapshot, range) : fileBody.fullRange;
  const layout = new Layout(fileBody);
  const edits: TextEdit[] = [];
  let previous: Piece | undefined;
  for (const piece of [...piecesOf(text), undefined]) {
    const space = { start: previous?.end ?? startOfText(text), end: piece?.start ?? text.length };
    const gap = layout.gapBetween(previous, piece, lineEndsIn(snapshot, space).length);
    const edit = editWithin(snapshot, space, gap, lines);
    if (edit) edits.push(edit);
    previous = piece;
  }
  return ifLossless(fileBody, edits);
}

/** Brings the white space in `space` as near to `gap` as it can get while only `lines` change. */
function editWithin(snapshot: Snapshot, space: TextRange, gap: Gap, lines: TextRange): TextEdit | undefined {
  const { text } = snapshot;
  const [start, end] = [Math.max(space.start, lines.start), Math.min(space.end, lines.end)];
  if (start > end) return undefined;
  const above = lineEndsIn(snapshot, { start: space.start, end: start }).length;
  const below = lineEndsIn(snapshot, { start: end, end: space.end }).length;
  // The line belongs at the end of the one above, which must not change.
  if (above > 0 && gap.lineEnds === 0 && space.start > startOfText(text)) return undefined;
  const rest = { lineEnds: Math.max(0, gap.lineEnds - above - below), spaces: below > 0 ? '' : gap.spaces };
  const actual = text.slice(start, end);
  const wanted = spell(rest, actual.match(LINE_ENDS) ?? [], snapshot);
  if (wanted === actual) return undefined;
  const [before, after] = [text.charAt(start - 1), text.charAt(end)];
  return fuse(before, wanted + after) || fuse(wanted, after) ? undefined : minimalEdit(actual, wanted, start);
}

/** Whether two line ends would become one. */
function fuse(left: string, right: string): boolean {
  return left.endsWith('\r') && right.startsWith('\n');
}

function lineEndsIn(snapshot: Snapshot, range: TextRange): readonly string[] {
  return snapshot.slice(range).match(LINE_ENDS) ?? [];
}

/** Decides on each gap in turn, from the start of the file. */
class Layout {
  #isInDeclaration = false;
  /** Where the declaration on the current line ends, with its trailing comments. */
  #lineTakenUpTo: number | undefined;

  constructor(private readonly fileBody: FooFileBody) {}

  gapBetween(previous: Piece | undefined, next: Piece | undefined, lineEnds: number): Gap {
    if (!previous) return { lineEnds: 0, spaces: '' };
    if (!next) return { lineEnds: 1, spaces: '' };
    if (previous.text === 'var' || previous.text === 'def') this.#isInDeclaration = true;
    if (previous.text === ';' || previous.text === '}') {
      this.#isInDeclaration = false;
      this.#lineTakenUpTo = (trailingComments(this.fileBody, previous).at(-1) ?? previous).end;
    }
    if (this.#isInDeclaration) return gapInDeclaration(previous, next, lineEnds);
    const isTrailing = next.start < (this.#lineTakenUpTo ?? 0);
    if (lineEnds === 0 && (isTrailing || this.#lineTakenUpTo === undefined)) return { lineEnds: 0, spaces: ' ' };
    // Only its indentation says that a line continues a trailing comment.
    const { text } = this.fileBody.snapshot;
    if (isTrailing) return { lineEnds: 1, spaces: text.slice(skipSpacesBack(text, next.start), next.start) };
    this.#lineTakenUpTo = undefined;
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
function spell({ lineEnds, spaces }: Gap, existing: readonly string[], snapshot: Snapshot): string {
  if (lineEnds === 0) return spaces;
  const [first = snapshot.lineEnd, second] = existing;
  // A CR and an LF would fuse into one line end.
  return [first, first === '\r' ? first : second].slice(0, lineEnds).join('') + spaces;
}
