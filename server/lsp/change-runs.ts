// Each change in a didChange refers to the text after the one before it, and to apply one means to copy that text.
// A "replace all" sends thousands. They move through the text in one direction, so they can be applied together.
import type { Position, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextEdit } from '../../shared/text/edit.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { toOffsets } from './convert.js';

/** Some clients send a null range with the whole text. */
interface Change {
  readonly range?: Range | null;
  readonly text: string;
}

const LONE_CR = /\r(?!\n)/;

/**
 * Counts the changes that may be applied together: none if there is a lone CR, since an LF after it would join two line
 * ends.
 */
export function countJoinable(text: string, changes: readonly Change[]): number {
  return changes.length === 0 || [{ text }, ...changes].some((each) => LONE_CR.test(each.text)) ? 0 : changes.length;
}

/**
 * Converts the change at `from` to an edit of the document, and with it those before `to` that go on in one direction.
 * The edits are in source order.
 */
export function leadingEdits(document: TextDocument, changes: readonly Change[], from: number, to: number): TextEdit[] {
  const { range, text } = changes[from] as Change;
  if (!range) return [{ start: 0, end: document.getText().length, text }];
  const edits = [{ ...toOffsets(document, range), text }];
  let direction: 'backwards' | 'forwards' | undefined;
  /** This is where the last edit's text ends once the edits so far are made. */
  let newEnd: Position | undefined;
  for (let index = from + 1; index < to; index++) {
    const { range, text } = changes[index] as Change;
    if (!range) break;
    const last = edits.at(-1) as TextEdit;
    const [start, end] = [document.positionAt(last.start), document.positionAt(last.end)];
    const lastEnd = (newEnd ??= endOfText(last.text, start));
    if (direction !== 'backwards' && isAtOrBefore(lastEnd, range.start) && isAtOrBefore(lastEnd, range.end)) {
      direction = 'forwards';
      const offsets = toOffsets(document, {
        start: move(range.start, lastEnd, end),
        end: move(range.end, lastEnd, end),
      });
      edits.push({ ...offsets, text });
      newEnd = endOfText(text, move(document.positionAt(offsets.start), end, lastEnd));
    } else if (direction !== 'forwards' && isAtOrBefore(range.start, start) && isAtOrBefore(range.end, start)) {
      direction = 'backwards';
      edits.push({ ...toOffsets(document, range), text });
    } else break;
  }
  return direction === 'backwards' ? edits.reverse() : edits;
}

function isAtOrBefore(a: Position, b: Position): boolean {
  return (a.line - b.line || a.character - b.character) <= 0;
}

/** Returns where a position at or after `from` comes to lie if the text from there on moves to `to`. */
function move({ line, character }: Position, from: Position, to: Position): Position {
  return {
    line: line - from.line + to.line,
    character: line === from.line ? character - from.character + to.character : character,
  };
}

function endOfText(text: string, start: Position): Position {
  return move(new Snapshot(text).positionAt(text.length), { line: 0, character: 0 }, start);
}
