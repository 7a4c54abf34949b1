import { firstIndexWhere, getOrCreate } from '../../shared/collections.js';
import { partsOf, type Reference } from '../../shared/references/reference-info.js';
import type { TextBuffer } from '../../shared/text/buffer.js';
import { composeEdits } from '../../shared/text/compose.js';
import { smallEdits } from '../../shared/text/diff.js';
import { sortEdits, type TextEdit } from '../../shared/text/edit.js';
import type { TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { wordAt } from '../../shared/text/words.js';
import type { CheckedOutline } from './check-outline.js';
import type { ParsedDeclaration } from './parse-result.js';

/** A burst of changes is parsed only at its end. If that is incomplete, this many of the texts before it are tried. */
export const MAX_SKIPPED_TEXTS = 20;
/** Those earlier texts may have this many characters together, so a large document keeps fewer of them. */
const MAX_SKIPPED_LENGTH = 32_000_000;

/** `isTouched` means that an edit was next to the name, so the name may have become part of a longer word. */
type Carried = ParsedDeclaration & { readonly isTouched?: boolean };

/** An edit, with the text that it has replaced. */
type Replacement = TextEdit & { readonly old: string };

/** It returns undefined for a text at which the parser gives up. */
type ParseIfComplete = (text: string) => CheckedOutline | undefined;

const carryOvers = new WeakMap<TextBuffer, CarryOver>();

export function carryOverOf(buffer: TextBuffer): CarryOver {
  return getOrCreate(carryOvers, buffer, () => new CarryOver(buffer));
}

/** Remembers the last complete outline of an open document, and the edits since, for when the parser gives up. */
class CarryOver {
  /** The text that was parsed last. `#outline` has its offsets, and `#edits` lead from it to the buffer's text. */
  #text: string;
  #outline: CheckedOutline | undefined;
  #edits: (readonly Replacement[])[] = [];
  /** These are the texts after the last few of the `#edits`, the newest first. */
  #recentTexts: string[] = [];
  /** This is the buffer's text after the last of the `#edits`. */
  #latest: Snapshot;

  constructor(private readonly buffer: TextBuffer) {
    this.#latest = buffer.snapshot;
    this.#text = buffer.text;
    buffer.onChange((snapshot, edits) => this.#record(snapshot, edits));
  }

  remember(text: string, outline: CheckedOutline | undefined): void {
    // A program may ask for the body of a text that the buffer does not have.
    if (text !== this.buffer.text) return;
    this.#text = text;
    this.#outline = outline;
    this.#edits = [];
    this.#recentTexts = [];
    this.#latest = this.buffer.snapshot;
  }

  /**
   * The last complete outline, moved to where its declarations are in `text`. If none has been remembered, it comes
   * from the first of the `earlierTexts` that is complete.
   */
  carryTo(
    text: string,
    parse: ParseIfComplete,
    earlierTexts: () => (string | undefined)[],
  ): CheckedOutline | undefined {
    if (text !== this.buffer.text) return undefined;
    // Another listener of the buffer may reconcile before this one has heard of the edit.
    this.#record(this.buffer.snapshot, [{ start: 0, end: this.#latest.text.length, text }]);
    const outline = this.#fromSkippedText(parse) ?? this.#fromLastParsed(parse, earlierTexts);
    this.remember(text, outline);
    return outline;
  }

  #record(snapshot: Snapshot, edits: readonly TextEdit[]): void {
    if (snapshot === this.#latest) return;
    // A slice would keep all of that version of the text in memory, so it is copied.
    this.#edits.push(edits.map((edit) => ({ ...edit, old: structuredClone(this.#latest.slice(edit)) })));
    const { text } = (this.#latest = snapshot);
    const count = Math.min(MAX_SKIPPED_TEXTS, MAX_SKIPPED_LENGTH / text.length);
    this.#recentTexts = [text, ...this.#recentTexts].slice(0, count);
  }

  #fromSkippedText(parse: ParseIfComplete): CheckedOutline | undefined {
    for (const [age, skipped] of this.#recentTexts.entries()) {
      const outline = skipped === this.buffer.text ? undefined : parse(skipped);
      if (outline) return this.#movedThrough(outline, this.#edits.slice(-age));
    }
    return undefined;
  }

  #fromLastParsed(parse: ParseIfComplete, earlierTexts: () => (string | undefined)[]): CheckedOutline | undefined {
    let outline = this.#outline;
    for (const earlier of outline ? [] : earlierTexts()) {
      if (!earlier || earlier === this.#text) continue;
      const complete = parse(earlier);
      if (!complete) continue;
      outline = moved(complete, smallEdits(earlier, this.#text));
      break;
    }
    return outline && this.#movedThrough(outline, this.#edits);
  }

  #movedThrough(outline: CheckedOutline, lists: readonly (readonly Replacement[])[]): CheckedOutline {
    // A client may replace a whole line or the whole text to change one character.
    const small = lists.map((list) => sortEdits(list).flatMap(({ old, text, start }) => smallEdits(old, text, start)));
    return moved(outline, composeEdits(small, this.buffer.text));
  }
}

/** Leaves out the declarations whose names have become part of a longer word. They return if the word is split again. */
export function withWholeNames(list: readonly Carried[], text: string, wordPattern: RegExp | undefined): Carried[] {
  const splitsWord = (offset: number): boolean => {
    const { start, end } = wordAt(text, offset, wordPattern);
    return start < offset && offset < end;
  };
  return list.flatMap((item) => {
    const children = item.children && withWholeNames(item.children, text, wordPattern);
    const { start, end } = item.identifyingRange;
    return item.isTouched && (splitsWord(start) || splitsWord(end)) ? (children ?? []) : { ...item, children };
  });
}

function moved(outline: CheckedOutline, edits: readonly TextEdit[]): CheckedOutline {
  const mover = new RangeMover(edits);
  const move = <Item extends { range: TextRange }>(item: Item): Item => ({ ...item, range: mover.move(item.range) });
  const moveReference = (item: Reference): Reference => ({ ...move(item), qualifiers: item.qualifiers?.map(move) });
  const isEdited = (item: Reference): boolean =>
    mover.changes({ start: (partsOf(item)[0] ?? item).range.start - 1, end: item.range.end + 1 });
  // If an edit changed an entry's name, its type is unknown now. An entry with an empty range cannot be edited.
  const moveEntry = (entry: Reference): Reference =>
    entry.range.start < entry.range.end && isEdited(entry)
      ? move({ name: '', range: entry.range })
      : moveReference(entry);
  const entries = new Map(outline.entries.map((entry) => [entry, moveEntry(entry)]));
  const movedEntries = (list: readonly Reference[] | undefined): Reference[] | undefined =>
    list?.map((entry) => entries.get(entry) as Reference);
  for (const entry of entries.values()) Object.assign(entry, { within: movedEntries(entry.within) });
  const moveAll = (list: readonly Carried[]): Carried[] =>
    list.flatMap((item) => {
      const children = item.children && moveAll(item.children);
      const { fullRange, identifyingRange: name } = item;
      if (mover.changes(name)) return children ?? [];
      const isTouched = item.isTouched === true || mover.changes({ start: name.start - 1, end: name.end + 1 });
      const visibleIn = item.visibleIn && mover.move(item.visibleIn);
      return {
        ...item,
        fullRange: mover.move(fullRange),
        identifyingRange: mover.move(name),
        visibleIn,
        membersOf: movedEntries(item.membersOf),
        children,
        isTouched,
      };
    });
  const comments = outline.comments.map((range) => mover.move(range)).filter(({ start, end }) => start < end);
  const references = outline.references
    ?.filter((reference) => !isEdited(reference))
    .map((reference) => ({ ...moveReference(reference), within: movedEntries(reference.within) }));
  const imports = outline.imports?.map(move);
  const declarations = moveAll(outline.declarations);
  return { ...outline, declarations, comments, references, entries: [...entries.values()], imports };
}

/** Finds where ranges lie after some edits, which must be in order. Text that is inserted at either end stays outside. */
class RangeMover {
  /** For each edit, how much longer the text has become up to its end. */
  readonly #growth: number[];

  constructor(private readonly edits: readonly TextEdit[]) {
    let growth = 0;
    this.#growth = edits.map(({ start, end, text }) => (growth += text.length - (end - start)));
  }

  changes({ start, end }: TextRange): boolean {
    return (this.edits[firstIndexWhere(this.edits, (edit) => edit.end > start)]?.start ?? Infinity) < end;
  }

  move({ start, end }: TextRange): TextRange {
    const { edits } = this;
    const before = firstIndexWhere(edits, (edit) => edit.start >= start && edit.end > start) - 1;
    const after = firstIndexWhere(edits, (edit) => edit.start >= end || edit.end > end);
    const newStart = Math.max(start, edits[before]?.end ?? 0) + (this.#growth[before] ?? 0);
    const newEnd = Math.min(end, edits[after]?.start ?? end) + (this.#growth[after - 1] ?? 0);
    return { start: newStart, end: Math.max(newStart, newEnd) };
  }
}
